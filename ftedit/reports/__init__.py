"""Results to tables, and tables, plots and drawings to files. `export` is the way in."""
