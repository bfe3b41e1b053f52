"""Tables from a model: tabulated, checked, compared with the print and exported."""
