"""Event trees as pictures: what they say, where it goes, and how it is painted."""

from ftedit.drawing.event_tree.drawing import EventTreeDrawing, event_tree_drawing

__all__ = ["EventTreeDrawing", "event_tree_drawing"]
