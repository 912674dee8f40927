"""The main window and the parts it is composed of."""
