"""Fault trees in the symbols of the Fault Tree Handbook (NUREG-0492)."""
