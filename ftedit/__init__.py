"""A fault-tree editor with exact crisp, Dempster-Shafer and fuzzy analysis."""

__version__ = "1.0.0"
