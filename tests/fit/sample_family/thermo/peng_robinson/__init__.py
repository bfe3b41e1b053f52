"""A sample family, which tests/fit/test_families.py lays beside the package's own."""
