"""Analyses and studies in a worker, for a thread that can wait: each call returns its result."""

import itertools
from collections.abc import Sequence
from concurrent.futures import wait
from typing import Any, TypeVar

from ftedit.model.cases import Slot
from ftedit.model.project import Project
from ftedit.results.analysis import Analysis
from ftedit.results.comparison import Alternative, Comparison
from ftedit.results.control import Control
from ftedit.results.cut_sets import CutSetPage, CutSetQuery, CutSetSource
from ftedit.results.mission import TimeCurve
from ftedit.results.request import Request
from ftedit.results.screening import Screening
from ftedit.results.sensitivity import Sweep, Tornado, Uncertainty
from ftedit.worker import studies
from ftedit.worker.client import Worker
from ftedit.worker.messages import Task
from ftedit.worker.tasks import ANALYZE, CUT_SET_PAGE

R = TypeVar("R")
_POLL_SECONDS = 0.05
_runs = itertools.count()


class WorkerAnalyst:
    """Passes the worker's progress on to `control`, and its cancelling on to the worker."""

    def __init__(self, worker: Worker, control: Control) -> None:
        self._worker = worker
        self._control = control

    def analyze(self, project: Project, request: Request) -> tuple[Analysis, CutSetSource]:
        key = f"export:{next(_runs)}"
        return self.call(ANALYZE, project, request, key), _CutSets(self, key)

    def compare(self, alternatives: Sequence[Alternative], baseline: int) -> Comparison:
        return self.call(studies.COMPARE, alternatives, baseline)

    def time_curve(self, project: Project, request: Request) -> TimeCurve:
        return self.call(studies.TIME_CURVE, project, request)

    def uncertainty(self, project: Project, request: Request) -> Uncertainty:
        return self.call(studies.UNCERTAINTY, project, request)

    def tornado(self, project: Project, request: Request) -> Tornado:
        return self.call(studies.TORNADO, project, request)

    def sweep(
        self, project: Project, request: Request, slot: Slot, inputs: Sequence[float]
    ) -> Sweep:
        return self.call(studies.SWEEP, project, request, slot, inputs)

    def screen(self, project: Project, request: Request) -> Screening:
        return self.call(studies.SCREEN, project, request)

    def call(self, task: Task[R], *arguments: Any) -> R:
        self._control.check()
        heard: list[tuple[str, float | None]] = []
        job = self._worker.submit(task, *arguments, on_progress=lambda *now: heard.append(now))
        try:
            while not wait([job.future], _POLL_SECONDS).done:
                self._control.check()
                if heard:
                    self._control.progress(*heard[-1])
            return job.future.result()
        finally:
            job.cancel()


class _CutSets:
    def __init__(self, analyst: WorkerAnalyst, key: str) -> None:
        self._analyst = analyst
        self._key = key

    def page(self, query: CutSetQuery, offset: int, count: int) -> CutSetPage:
        return self._analyst.call(CUT_SET_PAGE, self._key, query, offset, count)
