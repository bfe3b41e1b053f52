"""Writing a substance's folder: as a skeleton, from handbooks or from ThermoML."""
