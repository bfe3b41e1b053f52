"""A paper's folder: its constants, tables and errata, and where each number comes from."""
