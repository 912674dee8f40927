"""The list of minimal cut sets, of which there may be far more than can be held."""
