"""Integrating a curve over the mission, and finding its peak.

The mission is cut into panels at every test. Each gets a Gauss rule, and is halved until the
polynomial through its nodes also meets the curve at both of its ends.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

from ftedit.engine.values import Array

# Times (T,) to values (T, columns).
Curve = Callable[[Array], Array]

_NODES = 7
_TOLERANCE = 1e-8  # of each column's mean
_NARROWEST = 1e-10  # of the mission: instants closer than this are one
_JUST_AFTER = 1e-11
_ZOOMS, _ZOOM_POINTS = 6, 17


class Sampled(NamedTuple):
    times: Array  # ascending; both sides of each jump are there
    values: Array
    mean: Array  # of each column


def integrate(curve: Curve, cuts: Array, end: float, watched: int) -> Sampled:
    """Over [0, `end`], cut at the given times. The first `watched` columns set the accuracy."""
    if end == 0:
        values = curve(np.zeros(1))
        return Sampled(np.zeros(1), values, values[0])
    nodes, weights, to_ends = _rule()
    edges = np.unique(
        np.concatenate([[0.0], cuts[(cuts > 0) & (cuts < end * (1 - _NARROWEST))], [end]])
    )
    edges = edges[np.diff(edges, prepend=-np.inf) > end * _NARROWEST]
    starts, stops = edges[:-1], edges[1:]
    times, samples, total = [np.zeros(1)], [curve(np.zeros(1))], 0.0
    while len(starts):
        widths = stops - starts
        inner = starts[:, None] + widths[:, None] * nodes
        first = starts + np.minimum(end * _JUST_AFTER, widths * nodes[0] / 2)
        grid = np.column_stack([first, inner, stops])
        values = curve(grid.ravel()).reshape(*grid.shape, -1)
        parts = weights @ values[:, 1:-1] * (widths / end)[:, None]
        miss = np.abs(to_ends @ values[:, 1:-1] - values[:, [0, -1]]).max(axis=1)
        allowed = _TOLERANCE * (total + parts.sum(axis=0)) / np.sqrt(widths / end)[:, None]
        rough = (miss > allowed)[:, :watched].any(axis=1) & (widths > end * _NARROWEST)
        total = total + parts[~rough].sum(axis=0)
        times.append(grid[~rough].ravel())
        samples.append(values[~rough].reshape(-1, values.shape[-1]))
        middles = (starts + widths / 2)[rough]
        starts, stops = np.append(starts[rough], middles), np.append(middles, stops[rough])
    order = np.argsort(np.concatenate(times), kind="stable")
    return Sampled(np.concatenate(times)[order], np.concatenate(samples)[order], np.asarray(total))


def peak(curve: Curve, sampled: Sampled, column: int, complement: int) -> tuple[float, Array]:
    """The time of a column's greatest value, and all columns then."""
    times, values = sampled.times, sampled.values
    for zoom in range(_ZOOMS + 1):
        near_one = values[:, column].max() > 0.5
        best = int(np.argmin(values[:, complement]) if near_one else np.argmax(values[:, column]))
        if zoom < _ZOOMS:
            around = np.linspace(
                times[max(best - 1, 0)], times[min(best + 1, len(times) - 1)], _ZOOM_POINTS
            )
            merged = np.append(around, times[best])
            order = np.unique(merged, return_index=True)[1]
            times, values = merged[order], np.vstack([curve(around), values[best]])[order]
    return float(times[best]), values[best]


def thinned(times: Array, columns: Array, most: int) -> NDArray[np.intp]:
    """The indices of about `most` points, which keep each column's highs and lows."""
    if len(times) <= most:
        return np.arange(len(times))
    cuts = np.searchsorted(times, np.linspace(0, times[-1], most // (2 * columns.shape[1])))
    kept = [np.array([0, len(times) - 1])]
    for start, stop in zip(cuts, np.append(cuts[1:], len(times)), strict=True):
        if stop > start:
            kept += [start + pick(columns[start:stop], axis=0) for pick in (np.argmin, np.argmax)]
    return np.unique(np.concatenate(kept))


@cache
def _rule() -> tuple[Array, Array, Array]:
    """Gauss nodes and weights on [0, 1], and the rows that extend their polynomial to the ends."""
    nodes, weights = legendre.leggauss(_NODES)
    to_ends = legendre.legvander([-1.0, 1.0], _NODES - 1) @ np.linalg.inv(
        legendre.legvander(nodes, _NODES - 1)
    )
    return (nodes + 1) / 2, weights / 2, to_ends
