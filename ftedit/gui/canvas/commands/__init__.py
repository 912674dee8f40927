"""The commands on fault trees. Each module has `register`, which puts its own in the menus."""
