"""A substance's folder from the handbooks that the package `chemicals` holds."""
