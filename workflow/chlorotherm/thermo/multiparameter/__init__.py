"""One Helmholtz function for liquid and vapour."""
