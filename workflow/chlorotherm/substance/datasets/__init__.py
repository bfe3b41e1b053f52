"""The kinds of data set, each read into points."""
