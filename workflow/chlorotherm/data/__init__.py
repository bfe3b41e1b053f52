"""Reading and validating raw_data/. Values leave this package in molar SI units."""
