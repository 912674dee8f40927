from itertools import combinations

import pytest

from ftedit.drawing.network import NetworkDrawing
from tests.learning.logs import network_of, random_columns


@pytest.mark.parametrize(("seed", "width"), [(0, 1), (1, 2), (2, 9), (3, 25), (4, 40)])
def test_no_node_overlaps_another_or_lies_on_an_edge(qapp, seed, width):
    drawing = NetworkDrawing(network_of(*random_columns(seed, width, 300, most_states=4)))
    boxes = list(drawing.boxes.values())
    assert len(boxes) == width
    assert not any(a.intersects(b) for a, b in combinations(boxes, 2))
    assert all(box.top() > 0 and box.bottom() < drawing.size.height() for box in boxes)
    for path in drawing.paths.values():
        assert not any(drawing.node_at(path.pointAtPercent(i / 40)) for i in range(1, 40))
