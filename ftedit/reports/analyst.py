"""What an export needs computed, whichever process computes it."""

from collections.abc import Sequence
from typing import Protocol

from ftedit.model.cases import Slot
from ftedit.model.project import Project
from ftedit.results.analysis import Analysis
from ftedit.results.comparison import Alternative, Comparison
from ftedit.results.cut_sets import CutSetSource
from ftedit.results.mission import TimeCurve
from ftedit.results.request import Request
from ftedit.results.screening import Screening
from ftedit.results.sensitivity import Sweep, Tornado, Uncertainty


class Analyst(Protocol):
    """Whoever computes: the command line in its own process, the window in its worker."""

    def analyze(self, project: Project, request: Request) -> tuple[Analysis, CutSetSource]: ...

    def compare(self, alternatives: Sequence[Alternative], baseline: int) -> Comparison: ...

    def time_curve(self, project: Project, request: Request) -> TimeCurve: ...

    def uncertainty(self, project: Project, request: Request) -> Uncertainty: ...

    def tornado(self, project: Project, request: Request) -> Tornado: ...

    def sweep(
        self, project: Project, request: Request, slot: Slot, inputs: Sequence[float]
    ) -> Sweep: ...

    def screen(self, project: Project, request: Request) -> Screening: ...
