"""Least belief and greatest plausibility, for variables that act in both directions."""
