"""Reusable subtrees: those that ship, and the user's own."""
