"""Regression that knows no thermodynamics."""
