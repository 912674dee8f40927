"""Orders in which a module's diagram may test its leaves. No one rule suits every tree."""

from collections.abc import Iterator, Sequence

from ftedit.engine.building.modules import Module


def plain_order(module: Module) -> list[int]:
    """Depth first, a gate's own leaves before its gates: right for any tree without repeats."""
    return depth_first(module, range(len(module.leaves) + len(module.gates) + 1))


def candidate_orders(module: Module) -> Iterator[list[int]]:
    """The most promising first."""
    first = len(module.leaves) + 1
    uses = [0] * (first + len(module.gates))
    support = [0] + [1 << leaf for leaf in range(first - 1)]
    for _, _, inputs in module.gates:
        below = 0
        for literal in inputs:
            uses[literal >> 1] += 1
            below |= support[literal >> 1]
        support.append(below)
    sizes = [each.bit_count() for each in support]
    yield depth_first(module, sizes)
    yield depth_first(module, [-size for size in sizes])
    yield depth_first(module, [-count for count in uses])


def depth_first(module: Module, keys: Sequence[float]) -> list[int]:
    """Leaves as they are first met, visiting each gate's inputs by rising key."""
    first = len(module.leaves) + 1
    seen = [True] + [False] * (len(keys) - 1)
    order = []
    pending = sorted(literal >> 1 for literal in module.outputs)
    while pending:
        node = pending.pop()
        if seen[node]:
            continue
        seen[node] = True
        if node < first:
            order.append(node)
        else:
            inputs = [literal >> 1 for literal in module.gates[node - first][2]]
            pending += reversed(sorted(inputs, key=keys.__getitem__))
    return order
