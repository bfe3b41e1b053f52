"""A paper's two models, `published` and `refit`."""
