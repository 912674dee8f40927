"""The analyst that computes in this process."""

from collections.abc import Sequence

from ftedit import analysis
from ftedit.model.cases import Slot
from ftedit.model.project import Project
from ftedit.results.analysis import Analysis
from ftedit.results.comparison import Alternative, Comparison
from ftedit.results.control import Control
from ftedit.results.cut_sets import CutSetSource
from ftedit.results.mission import TimeCurve
from ftedit.results.request import Request
from ftedit.results.screening import Screening
from ftedit.results.sensitivity import Sweep, Tornado, Uncertainty


class LocalAnalyst:
    def __init__(self, control: Control, factor: float = 10.0) -> None:
        self._control = control
        self._factor = factor

    def analyze(self, project: Project, request: Request) -> tuple[Analysis, CutSetSource]:
        run = analysis.AnalysisRun(project, request, self._control)
        return run.finish(), run

    def compare(self, alternatives: Sequence[Alternative], baseline: int) -> Comparison:
        return analysis.compare(alternatives, baseline, control=self._control)

    def time_curve(self, project: Project, request: Request) -> TimeCurve:
        return analysis.time_curve(project, request, control=self._control)

    def uncertainty(self, project: Project, request: Request) -> Uncertainty:
        return analysis.sample_uncertainty(project, request, control=self._control)

    def tornado(self, project: Project, request: Request) -> Tornado:
        return analysis.tornado(project, request, self._factor, control=self._control)

    def sweep(
        self, project: Project, request: Request, slot: Slot, inputs: Sequence[float]
    ) -> Sweep:
        return analysis.sweep(project, request, slot, inputs, control=self._control)

    def screen(self, project: Project, request: Request) -> Screening:
        return analysis.screen(project, request, control=self._control)
