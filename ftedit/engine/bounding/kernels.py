"""Compiled loops on pruned diagrams.

A diagram here stands alone: rows of (level, low, high), children first, with row 0 the terminal.
An edge is `2 * row`, plus 1 if negated, so edge 0 is false and edge 1 true. Low edges are never
negated, which makes an edge's last bit its value when all remaining variables are false.
"""

import numpy as np
from numpy.typing import NDArray

from ftedit.kernels import kernel

Integers = NDArray[np.int32]
Reals = NDArray[np.float64]

LEVEL, LOW, HIGH = range(3)

# How a conjunction may err, on the parts that are reached too rarely to be worth their nodes.
TOO_SELDOM, TOO_OFTEN, BELOW_CUT_OFF = range(3)

OVERFLOW, CANCELLED = -1, -2
_FIRST, _SECOND, _NEXT, _TARGET = range(4)
_SAME_AS_LOW = -1


@kernel
def _find(table: Integers, mask: int, rows: Integers, a: int, b: int) -> int:
    """The slot of `table` that holds the row ending in (a, b), or the free one where it belongs."""
    slot = ((a * 0x2545F491 + b * 0x3C6EF373) >> 13) & mask
    while table[slot] >= 0 and (rows[table[slot], -2] != a or rows[table[slot], -1] != b):
        slot = (slot + 1) & mask
    return slot


@kernel
def _clear(table: Integers, entries: int) -> int:
    """Free as much of `table` as one level needs, which mostly stays in cache. Returns its mask."""
    mask = 7
    while mask < 2 * entries:
        mask = 2 * mask + 1
    for slot in range(mask + 1):
        table[slot] = -1
    return mask


@kernel
def conjoin(
    f: Integers,
    f_chance: Reals,
    f_root: int,
    g: Integers,
    g_chance: Reals,
    g_root: int,
    weights: Reals,
    mode: int,
    threshold: float,
    arcs: Integers,
    arc_reach: Reals,
    pairs: Integers,
    pair_reach: Reals,
    table: Integers,
    starts: Integers,
    cancel: Integers,
) -> float:
    """Expand `f AND g` level by level, so that each pair of edges knows how it is reached.

    Pair `r` owns arcs `2r + 1` (low) and `2r + 2` (high); arc 0 is the root. An arc's target is a
    constant edge, or 2 plus a pair. `weights` has rows for low edges, for high edges, and for the
    greatest high weight from each level down. Returns the greatest weight pruned, -inf if nothing
    was, or OVERFLOW or CANCELLED.
    """
    levels = weights.shape[1]
    waiting = np.full(levels, -1, np.int32)
    arrivals = np.zeros(levels, np.int64)
    top = min(f[f_root >> 1, LEVEL], g[g_root >> 1, LEVEL])
    arcs[0, _FIRST], arcs[0, _SECOND], arcs[0, _NEXT], arc_reach[0] = f_root, g_root, -1, 1.0
    waiting[top], arrivals[top] = 0, 1
    count = 0
    pruned = -np.inf
    for level in range(levels):
        starts[level] = first = count
        if arrivals[level] == 0:
            continue
        if cancel[0]:
            return CANCELLED
        if count + arrivals[level] > len(pairs):
            return OVERFLOW
        mask = _clear(table, arrivals[level])
        arc = waiting[level]
        while arc >= 0:
            a, b = arcs[arc, _FIRST], arcs[arc, _SECOND]
            slot = _find(table, mask, pairs, a, b)
            if table[slot] < 0:
                table[slot], pairs[count, 0], pairs[count, 1], pair_reach[count] = count, a, b, 0.0
                count += 1
            pair = table[slot]
            if mode == BELOW_CUT_OFF:
                pair_reach[pair] = max(pair_reach[pair], arc_reach[arc])
            else:
                pair_reach[pair] += arc_reach[arc]
            arcs[arc, _TARGET] = pair + 2
            arc = arcs[arc, _NEXT]

        for pair in range(first, count):
            a, b, reach = pairs[pair, 0], pairs[pair, 1], pair_reach[pair]
            sides = 2
            if mode == BELOW_CUT_OFF:
                if reach * weights[2, level] < threshold:
                    pruned, a, b = max(pruned, reach * weights[2, level]), a & 1, b & 1
                elif reach * weights[1, level] < threshold:
                    pruned, sides = max(pruned, reach * weights[1, level]), 1
                    arcs[2 * pair + 2, _TARGET] = _SAME_AS_LOW
            elif mode == TOO_SELDOM:
                error = reach * min(f_chance[a], g_chance[b])
                if error < threshold:
                    pruned, a = max(pruned, error), 0
            elif f_chance[a] >= g_chance[b] and a != 1:  # leave out the likelier operand
                error = reach * min(f_chance[a ^ 1], g_chance[b])
                if error < threshold:
                    pruned, a = max(pruned, error), 1
            elif b != 1:
                error = reach * min(g_chance[b ^ 1], f_chance[a])
                if error < threshold:
                    pruned, b = max(pruned, error), 1
            elif reach * f_chance[a ^ 1] < threshold:
                pruned, a = max(pruned, reach * f_chance[a ^ 1]), 1
            for side in range(sides):
                arc = 2 * pair + 1 + side
                c = f[a >> 1, LOW + side] ^ (a & 1) if f[a >> 1, LEVEL] == level else a
                d = g[b >> 1, LOW + side] ^ (b & 1) if g[b >> 1, LEVEL] == level else b
                if c == 0 or d == 0 or (c == 1 and d == 1):
                    arcs[arc, _TARGET] = min(c, d)
                    continue
                below = min(f[c >> 1, LEVEL], g[d >> 1, LEVEL])
                arcs[arc, _FIRST], arcs[arc, _SECOND], arcs[arc, _NEXT] = c, d, waiting[below]
                arc_reach[arc] = reach * weights[side, level]
                waiting[below] = arc
                arrivals[below] += 1
    starts[levels] = count
    return pruned


@kernel
def reduce(
    arcs: Integers,
    pairs: Integers,
    table: Integers,
    starts: Integers,
    weights: Reals,
    nodes: Integers,
    chance: Reals,
) -> int:
    """Turn what `conjoin` expanded into `nodes`; returns their number. Pair 0 gets the root."""
    levels = weights.shape[1]
    nodes[0, LEVEL], nodes[0, LOW], nodes[0, HIGH], chance[0], chance[1] = levels, 0, 0, 0.0, 1.0
    count = 1
    for level in range(levels - 1, -1, -1):
        if starts[level] == starts[level + 1]:
            continue
        mask = _clear(table, starts[level + 1] - starts[level])
        for pair in range(starts[level], starts[level + 1]):
            low, high = arcs[2 * pair + 1, _TARGET], arcs[2 * pair + 2, _TARGET]
            if low >= 2:
                low = pairs[low - 2, 0]
            if high >= 2:
                high = pairs[high - 2, 0]
            if high == _SAME_AS_LOW or high == low:  # noqa: SIM109 (numba cannot type the tuple)
                pairs[pair, 0] = low
                continue
            negated = low & 1
            low, high = low ^ negated, high ^ negated
            slot = _find(table, mask, nodes, low, high)
            if table[slot] < 0:
                table[slot] = count
                nodes[count, LEVEL], nodes[count, LOW], nodes[count, HIGH] = level, low, high
                for sign in range(2):
                    chance[2 * count + sign] = (
                        weights[0, level] * chance[low ^ sign]
                        + weights[1, level] * chance[high ^ sign]
                    )
                count += 1
            pairs[pair, 0] = 2 * table[slot] + negated
    return count


@kernel
def sweep(nodes: Integers, p: Reals, q: Reals, chance: Reals) -> None:
    """The probability of every edge."""
    chance[0], chance[1] = 0.0, 1.0
    for row in range(1, len(nodes)):
        level, low, high = nodes[row, LEVEL], nodes[row, LOW], nodes[row, HIGH]
        chance[2 * row] = q[level] * chance[low] + p[level] * chance[high]
        chance[2 * row + 1] = q[level] * chance[low ^ 1] + p[level] * chance[high ^ 1]


@kernel
def minimal_sets(
    nodes: Integers,
    root: int,
    p: Reals,
    cut_off: float,
    steps: int,
    trie: Integers,
    table: Integers,
    cancel: Integers,
) -> float:
    """Put the minimal solutions of at least `cut_off` into `trie`: rows of (end, parent, level).

    Taking low edges first meets every set after all its subsets, so a set is minimal if it holds
    none found so far. Returns as `conjoin` does; what is found before an OVERFLOW is minimal too.
    """
    best = np.zeros(2 * len(nodes))  # of the likeliest solution below each edge
    best[1] = 1.0
    for edge in range(2, len(best)):
        row, sign = edge >> 1, edge & 1
        by_high = p[nodes[row, LEVEL]] * best[nodes[row, HIGH] ^ sign]
        best[edge] = max(best[nodes[row, LOW] ^ sign], by_high)
    mask = _clear(table, len(trie))
    stack = np.empty((len(p) + 1, 3), np.int32)  # high edges still to take: edge, level, depth
    stack_weight = np.empty(len(p) + 1)
    chosen = np.empty(len(p) + 1, np.int32)
    subsets = np.empty(len(trie), np.int32)
    stack[0, 0], stack[0, 1], stack[0, 2], stack_weight[0] = root, 0, 0, 1.0
    height, used, pruned = 1, 1, -np.inf
    while height:
        height -= 1
        edge, depth, weight = stack[height, 0], stack[height, 2], stack_weight[height]
        chosen[max(depth - 1, 0)] = stack[height, 1]
        if cancel[0]:
            return CANCELLED
        if steps < 0 or used + depth > len(trie):
            return OVERFLOW
        subsets[0], inside, covered = 0, 1, False
        for i in range(depth):
            for j in range(inside):
                slot = _find(table, mask, trie, subsets[j], chosen[i])
                if table[slot] >= 0:
                    subsets[inside] = table[slot]
                    inside += 1
                    covered = covered or trie[table[slot], 0] == 1
            steps -= inside
            if covered:
                break
        if covered:
            continue
        if edge & 1:
            entry = 0
            for i in range(depth):
                slot = _find(table, mask, trie, entry, chosen[i])
                if table[slot] < 0:
                    table[slot], trie[used, 1], trie[used, 2] = used, entry, chosen[i]
                    used += 1
                entry = table[slot]
            trie[entry, 0] = 1
            continue
        while edge:
            level, high = nodes[edge >> 1, LEVEL], nodes[edge >> 1, HIGH]
            promise = weight * p[level] * best[high]
            if high and promise >= cut_off:
                stack[height, 0], stack[height, 1], stack[height, 2] = high, level, depth + 1
                stack_weight[height] = weight * p[level]
                height += 1
            elif high:
                pruned = max(pruned, promise)
            edge = nodes[edge >> 1, LOW]
            steps -= 1
    return pruned
