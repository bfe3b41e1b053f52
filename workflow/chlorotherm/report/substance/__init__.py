"""What is shown of a substance and its models."""
