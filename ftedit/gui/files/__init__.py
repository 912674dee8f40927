"""Opening and saving, and keeping work from being lost."""
