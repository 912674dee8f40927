"""What is dragged from one part of the window to another."""

NODES_MIME_TYPE = "application/x-ftedit-nodes"  # ids of gates and events, parted by commas
