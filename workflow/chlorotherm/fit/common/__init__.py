"""What the papers' models and every equation family share."""
