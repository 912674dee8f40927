"""Random formulas, and what plain enumeration says about them. Shares no code with the engine."""

import math
import random
from dataclasses import dataclass

import numpy as np

from ftedit.engine import Chance, Graph, Ranges


@dataclass
class Formula:
    graph: Graph
    literals: list
    tables: list
    """For each literal, an array with one axis for each variable."""

    @property
    def root(self):
        return self.literals[-1]

    @property
    def table(self):
        return self.tables[-1]


def random_formula(seed, variables=7, gates=9, coherent=False):
    """Inputs not yet used are preferred, so that modules arise as well as repeats."""
    rng = random.Random(seed)
    graph = Graph(variables)
    literals = list(graph.variables)
    tables = list(np.indices((2,) * variables).astype(bool))
    unused, fresh = list(range(variables)), rng.choice([0.3, 0.7, 0.95])
    for left in range(gates, 0, -1):
        picks = [
            unused.pop(rng.randrange(len(unused)))
            if unused and rng.random() < fresh
            else rng.randrange(len(literals))
            for _ in range(rng.randint(2, 3))
        ]
        picks += unused if left == 1 else []
        flips = [not coherent and rng.random() < 0.2 for _ in picks]
        inputs = [literals[pick] ^ flip for pick, flip in zip(picks, flips, strict=True)]
        true = sum(
            (tables[pick] ^ flip).astype(int) for pick, flip in zip(picks, flips, strict=True)
        )
        options = [(graph.all_of(inputs), true == len(picks)), (graph.any_of(inputs), true > 0)] * 3
        options.append((graph.at_least(2, inputs), true >= 2))
        if not coherent:
            options += [
                (graph.parity(inputs), true % 2 == 1),
                (graph.exactly_one(inputs), true == 1),
            ]
        literal, table = rng.choice(options)
        unused.append(len(literals))
        literals.append(literal)
        tables.append(table)
    return Formula(graph, literals, tables)


def probability(table, p, q=None):
    value = table.astype(float)
    for yes, no in zip(p, 1 - p if q is None else q, strict=True):
        value = no * value[0] + yes * value[1]
    return float(value)


def minimal_cut_sets(table):
    found = []
    for state in sorted(np.argwhere(table).tolist(), key=sum):
        members = {index for index, true in enumerate(state) if true}
        if not any(smaller <= members for smaller in found):
            found.append(members)
    return {tuple(sorted(members)) for members in found}


def random_ranges(seed, variables, kinds="cdf", rows=2):
    """Each variable is crisp, Dempster-Shafer or fuzzy. Ends of 0 and 1, and ties, are common."""
    rng = np.random.default_rng(seed)
    kind = rng.choice(list(kinds), variables)
    ends = np.sort(
        rng.choice([0.0, 1.0, 0.5, *rng.random([20, 1, 3][seed % 3])], (2, rows, variables)), axis=0
    )
    lower, upper = ends[0], np.where(kind == "c", ends[0], ends[1])
    return Ranges(Chance(lower, 1 - lower), Chance(upper, 1 - upper), kind == "d")


def interval(table, lower, upper, dst):
    """Least belief and greatest plausibility, from their definitions."""
    results = []
    for join, best in ((np.logical_and, np.min), (np.logical_or, np.max)):
        value = table
        for axis in np.flatnonzero(dst):  # a third state: unknown
            value = np.concatenate((value, join.reduce(value, axis, keepdims=True)), axis)
        for low, high, masses in zip(lower, upper, dst, strict=True):
            weights = (
                [[1 - high, low, high - low]] if masses else [[1 - low, low], [1 - high, high]]
            )
            value = np.tensordot(value, np.array(weights), (0, 1))
        results.append(best(value))
    return results


def product(members, p):
    return math.prod(p[member] for member in members)


def hard_graph(size, seed=1):
    """Random triples: no order gives this a small diagram."""
    rng, graph = random.Random(seed), Graph(size)
    return graph, graph.any_of(
        graph.all_of(rng.sample(graph.variables, 3)) for _ in range(4 * size)
    )


def product_of_sums(groups, width):
    """`width ** groups` cut sets."""
    graph = Graph(groups * width)
    starts = range(0, groups * width, width)
    return graph, graph.all_of(graph.any_of(graph.variables[at : at + width]) for at in starts)
