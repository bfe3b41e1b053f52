"""Real measurements as the teacher of the error model, and as its benchmark."""
