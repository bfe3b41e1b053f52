"""Find, explain and repair errors in a paper as it was read. docs/auditing.md has the method."""
