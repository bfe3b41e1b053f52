"""From bytes to tables, numbers and units. Nothing here knows of a substance's folder."""
