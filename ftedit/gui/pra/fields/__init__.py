"""Fields for the numbers of failure models."""
