"""Building one module under several orders at once, and keeping the first to finish."""

from ftedit.engine.budget import Budget
from ftedit.engine.building.modules import Module
from ftedit.engine.building.ordering import candidate_orders
from ftedit.engine.building.program import Build, Program
from ftedit.errors import TooLarge


def race(module: Module, budget: Budget) -> tuple[Build, list[int]]:
    """The finished build, and its order."""
    runners = []
    for order in candidate_orders(module):
        program = Program()
        program.add(module, order)
        runners.append((Build(program, budget), order))
        runners[-1][0].run(30_000)
        if runners[-1][0].finished:
            return runners[-1]
    while True:
        for runner in list(runners):
            budget.check()
            try:
                runner[0].run(100_000)
            except TooLarge:
                runners.remove(runner)
                if not runners:
                    raise
            if runner[0].finished:
                return runner
        if (
            len(runners) > 1
            and sum(each[0].table.count for each in runners) > budget.node_limit // 2
        ):
            runners.remove(min(runners, key=lambda each: each[0].position))
