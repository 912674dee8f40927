"""One analysis, stage by stage: the top value, why it occurs, the mission, the other gates.

Where the exact answer does not fit, a stage gives what it can at once. What is left of the budget
then goes to improving on that.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from dataclasses import replace as with_limits
from typing import Any

from msgspec.structs import replace

from ftedit.analysis.catalogue import Catalogue, page_of
from ftedit.analysis.end_states import EndStates
from ftedit.analysis.explanation import Explainer, Explanation
from ftedit.analysis.gate_values import GateValues
from ftedit.analysis.mission import mission_summary
from ftedit.analysis.subject import Subject, share
from ftedit.analysis.timing.frequency import mission_end_frequency
from ftedit.analysis.top_value import PATIENCE, TopValue
from ftedit.engine import Budget
from ftedit.errors import InputError, TooLarge
from ftedit.model.cases import case_name
from ftedit.model.project import Project
from ftedit.model.structure import top_gates
from ftedit.results.analysis import Analysis
from ftedit.results.control import Control
from ftedit.results.cut_sets import CutSetPage, CutSetQuery
from ftedit.results.outcome import Outcome
from ftedit.results.request import Part, Request

_Steps = Iterator[None]  # pauses whenever there is a result worth showing
_EXPLAINING = frozenset([Part.IMPORTANCE, Part.CUT_SETS])
_MEMORY_MEANWHILE = 200_000_000


def analyze(
    project: Project, request: Request | None = None, *, control: Control | None = None
) -> Analysis:
    """Analyse a project to the end. A model that is unfinished gives what it can, and says why."""
    return AnalysisRun(project, request, control).finish()


class AnalysisRun:
    """Also a `CutSetSource`, once its cut sets have come. `limits` caps nodes and memory."""

    def __init__(
        self,
        project: Project,
        request: Request | None = None,
        control: Control | None = None,
        limits: Budget | None = None,
    ) -> None:
        request = request or Request()
        limits = limits or Budget(polish=request.parts != {Part.PROBABILITY})
        self.subject = subject = Subject(project, request, control, limits)
        self.catalogue: Catalogue | None = None
        others = [] if request.top is not None or subject.top is None else top_gates(project)[1:]
        self._result = Analysis(
            subject.top,
            subject.top_name,
            request.case,
            case_name(project, request.case),
            subject.project.settings.mission_time,
            other_tops=tuple(project.gates[each].name for each in others),
        )
        self._warnings: dict[str, Iterable[str]] = {"request": subject.notes()}
        self._top = TopValue(subject)
        self._explainer: Explainer | None = None
        self._ends: EndStates | None = None
        self._gates: GateValues | None = None
        self._watched = False
        self._steps = self._all_steps()
        self._final: Analysis | None = None

    def stages(self) -> Iterator[Analysis]:
        """Ever fuller results; at least one. A slow stage spends a little on an early answer."""
        self._watched = True
        for _ in self._steps:
            yield self._gathered()

    def finish(self) -> Analysis:
        if self._final is None:
            for _ in self._steps:
                pass
            self._final = self._gathered()
        return self._final

    def page(self, query: CutSetQuery, offset: int, count: int) -> CutSetPage:
        return page_of(self.catalogue, query, offset, count, self.subject.control)

    def _all_steps(self) -> _Steps:
        subject, parts = self.subject, self.subject.request.parts
        asked = subject.request.top
        ends_first = asked is None or not subject.project.has_node(asked)
        self._describe_top()
        if Part.PROBABILITY in parts:
            yield from self._value_of_top()
            if ends_first:
                self._values_of_ends()
            self._finished([Part.PROBABILITY])
            yield
        if parts & _EXPLAINING:
            yield from self._explain()
        yield from self._top.eliminate()
        if Part.PROBABILITY in parts and self._over_time():
            yield
        if Part.GATES in parts:
            if not ends_first:
                self._values_of_ends()
            yield from self._values_of_gates()
        yield from self._improve()
        if not parts:
            yield

    def _describe_top(self) -> None:
        if self.subject.top is None:
            return
        valued, support = self.subject.valued, self.subject.term.support
        self._explainer = Explainer(self.subject, finds_irrelevant=self._watched)
        self._warnings["top"] = [*valued.logic.warnings, *valued.inputs.warnings]
        missing, faults = valued.inputs.missing(support), valued.inputs.faults(support)
        self._update(missing=missing, unfinished=faults, causes=valued.logic.causes)

    def _value_of_top(self) -> _Steps:
        subject = self.subject
        if subject.top is None or not subject.valued.has_value(subject.term):
            return
        with self._top.attempt(self._watched) as slow:
            if slow:
                yield from self._meanwhile(slow)
        if not self._top.is_bounded:
            self._update(failure_frequency=mission_end_frequency(subject))

    def _meanwhile(self, exact: "Future[Outcome]") -> _Steps:
        """Bounds and leading cut sets, while another thread still tries for the exact diagram."""
        budget = self.subject.budget
        budget = with_limits(budget, memory=min(budget.memory, _MEMORY_MEANWHILE))
        self._top.bounds_meanwhile(share(budget, 0.15))
        if not exact.done():
            self._finished([Part.PROBABILITY])
            yield
        if self._explainer and self.subject.request.parts & _EXPLAINING and not exact.done():
            for explanation in self._explainer.leading(share(budget, 0.1).within(PATIENCE)):
                self._take(explanation)
                yield
        self.subject.control.progress("Still trying for the exact value")

    def _values_of_ends(self) -> None:
        subject = self.subject
        if any(
            each.sequences or each.consequences for each in subject.project.event_trees.values()
        ):
            self._ends = EndStates(subject)
            self._ends.compute(share(subject.budget, 0.5 if subject.top is None else 0.25))

    def _explain(self) -> _Steps:
        self.subject.control.progress("Finding cut sets and importance")
        for explanation in self._explainer.first() if self._explainer else [Explanation()]:
            self._take(explanation)
            yield

    def _take(self, explanation: Explanation) -> None:
        self.catalogue, cut_sets, importance, self._warnings["cut sets"], irrelevant = explanation
        self._update(cut_sets=cut_sets, importance=importance, irrelevant=irrelevant)
        self._finished(_EXPLAINING)

    def _over_time(self) -> bool:
        """Whether there is anything new."""
        if self._top.outcome is None:
            return False
        budget = share(self.subject.budget, 0.25)
        try:
            mission = mission_summary(self.subject, budget, fits=not self._top.is_bounded)
        except (TooLarge, InputError) as error:
            self._warnings["mission"] = [f"The mission's mean and peak were not computed. {error}"]
            return True
        self._update(mission=mission)
        return mission is not None

    def _values_of_gates(self) -> _Steps:
        self._gates = gates = GateValues(self.subject)
        more_to_come = self._top.is_bounded or (self._ends and self._ends.improvable())
        budget = share(self.subject.budget, 0.15 if more_to_come else 0.9)
        in_two_steps = self._watched and budget.seconds_left > 3 * PATIENCE
        gates.compute(budget.within(PATIENCE) if in_two_steps else budget)
        self._finished([Part.GATES])
        yield
        if in_two_steps and gates.can_improve():
            gates.compute(budget)
            yield

    def _improve(self) -> _Steps:
        subject, explainer = self.subject, self._explainer
        if self._ends:
            self._share_top_value()
            part = 0.4 if self._top.is_bounded else 1.0
            yield from self._ends.bound_the_rest(share(subject.budget, part))
        if self._top.is_bounded:
            subject.control.progress("Narrowing the bounds")
            yield from self._top.narrow()
        if explainer and explainer.can_improve and (better := explainer.improved()):
            self._take(better)
            yield

    def _share_top_value(self) -> None:
        """The top is also a gate or an end state, and must read the same in both places."""
        top, outcome = self.subject.top, self._top.outcome
        if top is None or outcome is None:
            return
        if self._ends and top in self._ends.valued.terms:
            self._ends.outcomes[top] = outcome
        if self._gates and top in self.subject.project.gates:
            self._gates.outcomes[top] = outcome

    def _gathered(self) -> Analysis:
        self._share_top_value()
        outcome = self._top.outcome
        result = replace(self._result, outcome=outcome)
        warnings = [outcome.reason] if outcome and outcome.reason else []
        warnings += [text for texts in self._warnings.values() for text in texts]
        if self._gates:
            result = replace(result, gates=self._gates.results())
            warnings += self._gates.warnings()
        result = replace(result, warnings=tuple(warnings))
        return self._ends.added_to(result) if self._ends else result

    def _finished(self, parts: Iterable[Part]) -> None:
        self._update(
            finished=self._result.finished | self.subject.request.parts.intersection(parts)
        )

    def _update(self, **fields: Any) -> None:
        self._result = replace(self._result, **fields)
