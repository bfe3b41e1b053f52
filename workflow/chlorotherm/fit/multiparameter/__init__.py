"""One equation for liquid and vapour, fitted to all of a substance's data at once."""
