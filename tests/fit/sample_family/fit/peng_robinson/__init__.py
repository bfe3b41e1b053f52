"""The sample family's fit."""
