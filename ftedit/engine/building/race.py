"""Building one module under several orders at once, and keeping the best that finishes early.

Turns are measured in steps, not seconds, so the same order wins on any computer.
"""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ftedit.engine.budget import Budget
from ftedit.engine.building.modules import Module
from ftedit.engine.building.ordering import Orders, plain_order
from ftedit.engine.building.program import Build, Program
from ftedit.engine.layout import Layers
from ftedit.errors import TooLarge
from ftedit.kernels.native import Ints

_SHORTEST_TURN, _LONGEST_TURN = 25_000, 400_000
_AT_ONCE = 2
_THREADS_PAY_FROM = 50_000
# Annealing is tried when the race has cost about as much as it will: steps, and edge visits.
_ANNEALING = ((400_000, 6_000_000), (30_000_000, 200_000_000))
# A large diagram makes all later work slow, so the others may go on: so many steps for each node.
_LARGE, _EXTRA_STEPS = 50_000, 4


class Result(NamedTuple):
    order: list[int]
    layers: Layers
    outputs: Ints


class _Runner:
    def __init__(self, module: Module, order: list[int], budget: Budget, clock: int = 0) -> None:
        program = Program(budget)
        program.add(module, order)
        self.order, self.build = order, Build(program)
        self.clock = clock
        """The runners whose clocks are lowest go next; it runs faster for those that are behind."""
        self.outcome: Result | TooLarge | None = None

    def take_turn(self, steps: int) -> None:
        try:
            self.build.run(steps)
        except TooLarge as failure:
            self.outcome = failure.with_traceback(None)
        if self.build.finished:
            self.outcome = Result(self.order, *self.build.export())


def race_orders(module: Module, budget: Budget) -> Result:
    first = _Runner(module, plain_order(module), budget)
    first.take_turn(5000 + 8 * len(first.build.lines))
    if isinstance(first.outcome, Result):
        return first.outcome
    pool = ThreadPoolExecutor(_AT_ONCE)
    try:
        return _Race(module, budget, pool, first).winner()
    finally:
        pool.shutdown(wait=False)  # after Cancel, a turn ends by itself


class _Race:
    def __init__(
        self, module: Module, budget: Budget, pool: ThreadPoolExecutor, first: _Runner
    ) -> None:
        self._module, self._budget, self._pool = module, budget, pool
        self._runners = [] if first.outcome else [first]
        self._tried = [first.order]
        self._entrants = self._orders()
        self._steps = 0
        self._best: Result | None = None
        self._last_step = math.inf

    def winner(self) -> Result:
        try:
            while self._steps < self._last_step:
                self._budget.check()
                self._admit()
                self._judge(self._play_round())
        except TooLarge:
            if self._best is None:
                raise
        assert self._best is not None
        return self._best

    def _orders(self) -> Iterator[list[int] | None]:
        """One for each round, or None to let the others run."""
        orders = Orders(self._module)
        yield orders.most_shared_first()
        yield orders.nearly_placed_first()
        yield (balanced := orders.balanced())
        yield orders.densest_first()
        for steps, visits in _ANNEALING:
            while self._steps < steps and self._runners:
                yield None
            yield (
                balanced := orders.annealed(balanced, min(visits, 20 * self._steps), self._budget)
            )

    def _admit(self) -> None:
        for order in self._entrants:
            if order and order not in self._tried:
                self._tried.append(order)
                clock = min((runner.clock for runner in self._runners), default=0)
                self._runners.append(_Runner(self._module, order, self._budget, clock))
            if self._runners:
                return
        if not self._runners:
            raise self._budget.too_many_nodes()

    def _play_round(self) -> list[_Runner]:
        turn = min(max(self._steps // 10, _SHORTEST_TURN), _LONGEST_TURN)
        standings = self._standings()
        playing = sorted(standings, key=lambda runner: runner.clock)[:_AT_ONCE]
        for runner in playing:
            runner.clock += turn * 3 ** min(standings.index(runner), 2)
        self._steps += turn * len(playing)
        if turn < _THREADS_PAY_FROM:
            for runner in playing:
                runner.take_turn(turn)
            return playing
        turns = [self._pool.submit(runner.take_turn, turn) for runner in playing]
        while wait(turns, timeout=0.05).not_done:
            self._budget.check()
        for each in turns:
            each.result()
        return playing

    def _judge(self, played: list[_Runner]) -> None:
        for runner in played:
            result = runner.outcome
            if result is not None:
                self._runners.remove(runner)
            if isinstance(result, Result) and (
                self._best is None or result.layers.size < self._best.layers.size
            ):
                self._best, size = result, result.layers.size
                extra = _EXTRA_STEPS * size if size > _LARGE and self._budget.polish else 0
                self._last_step = min(self._last_step, self._steps + extra)
        if sum(runner.build.bytes for runner in self._runners) > self._budget.memory // 2:
            self._runners = self._standings()[: max(1, len(self._runners) - 1)]

    def _standings(self) -> list[_Runner]:
        """The most promising first."""
        builds = [runner.build for runner in self._runners]
        return sorted(
            self._runners, key=lambda each: sum(other.leads(each.build) for other in builds)
        )
