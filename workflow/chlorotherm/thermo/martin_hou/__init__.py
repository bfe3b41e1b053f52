"""Martin and Hou's equation of state, and the derivation of its constants."""
