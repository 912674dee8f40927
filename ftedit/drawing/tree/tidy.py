"""Horizontal placement: each gate over the middle of its inputs, subtrees as close as they fit.

This is Reingold and Tilford's method, as one pass from the leaves up. Merging two outlines costs
the height of the lower one, so the whole takes linear time.
"""

from collections.abc import Sequence
from itertools import pairwise

from ftedit.drawing.tree.figures import PITCH, Figure

_BETWEEN_FAMILIES = PITCH + 14


class _Outline:
    """The leftmost and rightmost centre line in each row of a subtree, from its lowest row up.

    The shifts move a whole side at once.
    """

    __slots__ = ("left", "left_shift", "right", "right_shift")

    def __init__(self, rows: int = 1) -> None:
        self.left, self.right = [0.0] * rows, [0.0] * rows
        self.left_shift = self.right_shift = 0.0

    def add_leaf(self) -> float:
        self.right[-1] += PITCH
        return self.right[-1] + self.right_shift

    def add(self, other: "_Outline", least: float = PITCH) -> float:
        """Take in an outline at the right, as near as it fits. Returns how far it moved."""
        right, left = self.right, other.left
        rows = min(len(right), len(left))
        needed = right[-1] - left[-1] + least
        for row in range(-rows, -1):
            needed = max(needed, right[row] - left[row] + _BETWEEN_FAMILIES)
        moved = needed + self.right_shift - other.left_shift
        if len(left) > rows:
            change = self.left_shift - other.left_shift - moved
            left[-rows:] = [x + change for x in self.left]
            self.left, self.left_shift = left, other.left_shift + moved
        if len(right) > rows:
            change = other.right_shift + moved - self.right_shift
            right[-rows:] = [x + change for x in other.right]
        else:
            self.right, self.right_shift = other.right, other.right_shift + moved
        return moved

    def crown(self, middle: float, width: float) -> None:
        """Add a row on top, at `middle`, which becomes 0."""
        self.left_shift -= middle
        self.right_shift -= middle
        self.left.append(-self.left_shift)
        self.right.append(width - self.right_shift)


def place_across(figures: Sequence[Figure], roots: Sequence[Figure]) -> None:
    """Set every `x`, with the first root at 0. `figures` has each gate before its inputs."""
    outlines: dict[Figure, _Outline] = {}
    for figure in reversed(figures):
        if figure.children or figure.condition:
            outlines[figure] = _gather(figure, outlines)
    if roots:
        forest = outlines.get(roots[0]) or _Outline()
        for root in roots[1:]:
            root.x = forest.add(outlines.get(root) or _Outline(), PITCH * 1.3)
    for figure in figures:
        if figure.parent:
            figure.x += figure.parent.x


def _gather(gate: Figure, outlines: dict[Figure, _Outline]) -> _Outline:
    """Place a gate's inputs relative to it."""
    if gate.condition:
        gate.condition.x = PITCH
    width = PITCH if gate.condition else 0.0
    if not gate.children:
        outline = _Outline(0)
        outline.crown(0.0, width)
        return outline
    heads = gate.children
    if any(child.stacked for child in heads):
        heads = tuple(child for child in heads if child.row == gate.row + 1)
        _outline_columns(gate, outlines)
    outline = outlines.get(heads[0]) or _Outline()
    anchors = [0]
    for index in range(1, len(heads)):
        head = heads[index]
        if head in outlines:
            head.x = outline.add(outlines[head])
            anchors.append(index)
        else:
            head.x = outline.add_leaf()
    _spread_leaves(heads, anchors)
    middle = heads[-1].x / 2
    x = 0.0
    for child in gate.children:
        if child.row == gate.row + 1:
            x = child.x - middle
        child.x = x
    outline.crown(middle, width)
    return outline


def _outline_columns(gate: Figure, outlines: dict[Figure, _Outline]) -> None:
    head = gate.children[0]
    for child in gate.children:
        if child.row == gate.row + 1:
            head = child
        else:
            outlines[head] = _Outline(child.row - gate.row)


def _spread_leaves(heads: Sequence[Figure], anchors: list[int]) -> None:
    """Share the room between two subtrees evenly among the leaves that lie there."""
    for start, end in pairwise(anchors):
        if end - start > 1:
            first = heads[start].x + (PITCH if heads[start].condition else 0.0)
            step = (heads[end].x - first) / (end - start)
            for index in range(start + 1, end):
                heads[index].x = first + step * (index - start)
