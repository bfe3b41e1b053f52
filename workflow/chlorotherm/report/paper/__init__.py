"""What is shown of a paper beside its models."""
