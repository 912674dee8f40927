"""Bounds, leading cut sets and simulation against plain enumeration."""

import itertools
import math
import random

import numpy as np
import pytest

from ftedit.engine import Budget, Chance, Graph, Ranges
from ftedit.engine.bounding import leading_cut_sets, narrow, simulate
from ftedit.errors import Cancelled

N = 7
STATES = list(itertools.product((False, True), repeat=N))


def random_function(rng, negations):
    """A graph, its root, and its truth table worked out apart from the graph."""
    graph = Graph(N)
    pool = [(graph.variables[i], np.array([s[i] for s in STATES])) for i in range(N)]
    for _ in range(rng.randint(4, 12)):
        chosen = rng.sample(pool, rng.randint(1, 3)) + pool[-1:]
        chosen = [(a ^ 1, ~t) if negations and rng.random() < 0.25 else (a, t) for a, t in chosen]
        literals, true = [a for a, _ in chosen], sum(t.astype(int) for _, t in chosen)
        gates = [
            (graph.all_of(literals), true == len(chosen)),
            (graph.any_of(literals), true > 0),
            (graph.at_least(2, literals), true >= 2),
            (graph.parity(literals), true % 2 == 1),
        ]
        pool.append(rng.choice(gates if negations else gates[:3]))
    return graph, pool[-1][0], pool[-1][1].reshape((2,) * N)


def enumerated(table, low, high, dst):
    """Least belief and greatest plausibility: every DST state, every corner of the ranges."""
    ends = []
    for settle, pick in ((np.min, np.min), (np.max, np.max)):
        value = table.astype(float)
        for i in np.flatnonzero(dst):  # a third state: unknown
            value = np.concatenate([value, settle(value, axis=i, keepdims=True)], axis=i)
        for i in range(N):
            weights = [[1 - high[i], low[i], high[i] - low[i]]]
            if not dst[i]:
                weights = [[1 - low[i], low[i]], [1 - high[i], high[i]]]
            value = np.tensordot(value, weights, axes=(0, 1))
        ends.append(pick(value))
    return ends


def probabilities(rng):
    return np.array([rng.choice([0, 1e-9, 1e-3, 0.01, 0.02, 0.1, 0.5, 1]) for _ in range(N)], float)


@pytest.mark.parametrize("seed", range(100))
def test_bounds_hold_the_enumerated_value(seed):
    rng = random.Random(seed)
    graph, root, table = random_function(rng, negations=seed % 2)
    low = probabilities(rng)
    crisp = seed % 3 == 0
    high = low if crisp else np.minimum(1, low + [rng.choice([0, 0.01, 0.3]) for _ in low])
    dst = np.array([not crisp and rng.random() < 0.5 for _ in low])
    ranges = Ranges(*(Chance(end[None], 1 - end[None]) for end in (low, high)), dst)
    belief, plausibility = enumerated(table, low, high, dst)
    for nodes in (2, 6, 12, 10_000):
        before = (0.0, 1.0)
        for interval in narrow(graph, root, ranges, Budget(nodes=nodes)):
            lower, upper = interval.lower.p[0], interval.upper.p[0]
            assert before[0] - 1e-10 <= lower <= belief * (1 + 1e-12)
            assert before[1] + 1e-10 >= upper >= plausibility * (1 - 1e-6)
            assert lower + interval.lower.q[0] == pytest.approx(1)
            if interval.exact:
                assert (lower, upper) == pytest.approx((belief, plausibility), rel=1e-6, abs=0)
            before = (lower, upper)
    assert interval.exact or (seed % 2 and not crisp)


@pytest.mark.parametrize("seed", range(100))
def test_leading_cut_sets_are_minimal_and_keep_their_promises(seed):
    rng = random.Random(seed)
    graph, root, table = random_function(rng, negations=seed % 2)
    p = probabilities(rng)
    solutions = [frozenset(np.flatnonzero(s).tolist()) for s in np.argwhere(table)]
    minimal = {s for s in solutions if not any(other < s for other in solutions)}
    for nodes in (4, 12, 10_000):
        for leading in leading_cut_sets(graph, root, p, Budget(nodes=nodes)):
            found = {frozenset(each.variables) for each in leading.sets.ranked(p).stream()}
            assert found <= minimal
            for missed in minimal - found:
                assert not leading.complete
                assert math.prod(p[list(missed)]) <= leading.cut_off
                assert len(missed) > leading.order_limit or leading.order_limit == 0
    assert leading.complete


def test_a_cut_off_ends_the_search():
    graph = Graph(6)
    a, b, c, d, e, f = graph.variables
    root = graph.any_of([a, graph.all_of([b, c]), graph.all_of([d, e, f])])
    *_, last = leading_cut_sets(graph, root, np.full(6, 0.01), Budget(), cut_off=1e-4)
    assert (last.sets.count, last.cut_off, last.order_limit, last.complete) == (2, 1e-4, 2, False)


def test_simulation_is_seeded_and_its_interval_mostly_holds_the_value():
    held = 0
    for seed in range(60):
        rng = random.Random(seed)
        graph, root, table = random_function(rng, negations=True)
        p = np.array([rng.random() for _ in range(N)])
        estimate = simulate(graph, root, p, Budget(), seed, trials=20_000)
        assert estimate == simulate(graph, root, p, Budget(), seed, trials=20_000)
        value, _ = enumerated(table, p, p, np.zeros(N, bool))
        assert estimate.mean == pytest.approx(value, abs=0.015)
        held += estimate.low - 1e-12 <= value <= estimate.high + 1e-12
    assert held >= 52


def test_no_time_gives_the_widest_bounds_and_cancel_stops_the_work():
    graph = Graph(3)
    root, p = graph.at_least(2, graph.variables), np.full((1, 3), 0.5)
    ranges = Ranges(Chance(p, p), Chance(p, p), np.zeros(3, bool))
    (interval,) = narrow(graph, root, ranges, Budget(deadline=0))
    assert (interval.lower.p[0], interval.upper.p[0], bool(interval.exact)) == (0, 1, False)
    with pytest.raises(Cancelled):
        list(narrow(graph, root, ranges, Budget(cancel=np.ones(1, np.int32))))
