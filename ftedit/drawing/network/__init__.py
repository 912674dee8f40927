"""Learned networks as pictures: where the nodes go, and how they are painted."""

from ftedit.drawing.network.drawing import NetworkDrawing, NetworkMarks

__all__ = ["NetworkDrawing", "NetworkMarks"]
