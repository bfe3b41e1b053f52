"""From a grid of text to tables of states, in whatever layout they were printed."""
