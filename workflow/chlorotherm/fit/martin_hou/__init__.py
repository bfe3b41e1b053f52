"""Martin and Hou's equation, fitted to all of a substance's sound data."""
