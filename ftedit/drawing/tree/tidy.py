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

    def __init__(self, left: list[float], right: list[float]) -> None:
        self.left, self.right = left, right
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
            if (apart := right[row] - left[row] + _BETWEEN_FAMILIES) > needed:
                needed = apart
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

    def crown(self, width: float) -> None:
        """Add a row on top, from 0 to `width`."""
        self.left.append(-self.left_shift)
        self.right.append(width - self.right_shift)


def place_across(figures: Sequence[Figure], roots: Sequence[Figure]) -> None:
    """Set every `x`, with the first root at 0. `figures` has each gate before its inputs."""
    outlines: dict[Figure, _Outline] = {}
    for figure in reversed(figures):
        if figure.children or figure.condition:
            outlines[figure] = _gather(figure, outlines)
        elif figure.folded:  # keeps its neighbours' connectors off its tag
            outlines[figure] = _column(2)
    if roots:
        forest = outlines.get(roots[0]) or _column(1)
        for root in roots[1:]:
            root.x = forest.add(outlines.get(root) or _column(1), PITCH * 1.3)
    for figure in figures:
        if figure.parent:
            figure.x += figure.parent.x


def _gather(gate: Figure, outlines: dict[Figure, _Outline]) -> _Outline:
    """Place a gate's inputs relative to it."""
    heads = _column_heads(gate, outlines) if gate.has_columns else gate.children
    if outlines.keys().isdisjoint(heads):
        half = (len(heads) - 1) * PITCH / 2
        for index, head in enumerate(heads):
            head.x = index * PITCH - half
        outline = _Outline([-half], [half]) if heads else _Outline([], [])
    else:
        outline = _pack(heads, outlines)
    if gate.has_columns:
        for above, child in pairwise(gate.children):
            if child.row > gate.row + 1:
                child.x = above.x
    if gate.condition:
        gate.condition.x = PITCH
    outline.crown(PITCH if gate.condition else 0.0)
    return outline


def _pack(heads: Sequence[Figure], outlines: dict[Figure, _Outline]) -> _Outline:
    """Set subtrees side by side, about 0."""
    outline = outlines.pop(heads[0], None) or _column(1)
    last = 0
    for index in range(1, len(heads)):
        if other := outlines.pop(heads[index], None):
            heads[index].x = outline.add(other)
            if index - last > 1:
                _spread_leaves(heads[last : index + 1])
            last = index
        else:
            heads[index].x = outline.add_leaf()
    middle = heads[-1].x / 2
    for head in heads:
        head.x -= middle
    outline.left_shift -= middle
    outline.right_shift -= middle
    return outline


def _column(rows: int) -> _Outline:
    return _Outline([0.0] * rows, [0.0] * rows)


def _column_heads(gate: Figure, outlines: dict[Figure, _Outline]) -> list[Figure]:
    """The inputs in the first row. Each that has others hanging below it gets their outline."""
    heads = []
    for child in gate.children:
        if child.row == gate.row + 1:
            heads.append(child)
        else:
            outlines[heads[-1]] = _column(child.row - gate.row)
    return heads


def _spread_leaves(row: Sequence[Figure]) -> None:
    """Share the room between two subtrees evenly among the leaves that lie there."""
    first = row[0].x + (PITCH if row[0].condition else 0.0)
    step = (row[-1].x - first) / (len(row) - 1)
    for index in range(1, len(row) - 1):
        row[index].x = first + step * index
