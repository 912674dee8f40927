"""The window. Every change goes through the `Document`; views only listen to it."""
