"""Measurements from the NIST ThermoML Archive, into a substance's folder."""
