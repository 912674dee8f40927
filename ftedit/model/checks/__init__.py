"""What is wrong with a model, or unfinished, or worth a second look."""
