"""Entering a value of any kind: for the inspectors, the grids and the dialogs alike."""
