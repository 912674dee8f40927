"""The checks of a model as a worker's task. In a thread of the window they would make it lag."""

from ftedit.model.checks import Problem, problems
from ftedit.model.project import Project
from ftedit.model.record import Id
from ftedit.results.control import Control
from ftedit.worker.messages import Task

FIND_PROBLEMS: Task[list[Problem]] = Task("ftedit.worker.checks:find_problems", lane="checks")


def find_problems(project: Project, case: Id | None, control: Control) -> list[Problem]:
    control.check()
    return problems(project, case)
