"""Equations of one property against temperature, and the one registry of their forms."""
