"""Layout, symbols and plots: one renderer for the canvas and for every export."""
