"""A substance's folder: substance.yaml and its data sets. Values leave here in molar SI."""
