"""From data to constants, and from constants to a model."""
