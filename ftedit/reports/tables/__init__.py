"""Results as tables: the same ones for the terminal, the panels and every file format."""
