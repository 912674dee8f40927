"""One analysis, stage by stage: the top value, why it occurs, the mission, the other gates.

Where the exact answer does not fit, a stage gives what it can at once. What is left of the budget
then goes to improving on that.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from msgspec.structs import replace

from ftedit.analysis.bounds import bounded_outcomes
from ftedit.analysis.catalogue import Catalogue, page_of
from ftedit.analysis.end_states import EndStates
from ftedit.analysis.explanation import EXACT_SHARE, Explainer, Explanation
from ftedit.analysis.mission import mission_summary
from ftedit.analysis.root_values import all_outcomes, root_outcome
from ftedit.analysis.subject import Subject, share
from ftedit.analysis.timing.frequency import mission_end_frequency
from ftedit.analysis.valued_logic import listed
from ftedit.engine import Budget
from ftedit.errors import InputError, TooLarge
from ftedit.model.cases import case_name
from ftedit.model.project import Project
from ftedit.model.structure import top_gates
from ftedit.results.analysis import Analysis, NamedOutcome
from ftedit.results.control import Control
from ftedit.results.cut_sets import CutSetPage, CutSetQuery
from ftedit.results.outcome import Outcome
from ftedit.results.request import Part, Request

_Steps = Iterator[None]  # pauses whenever there is a result worth showing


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
        self.subject = subject = Subject(project, request, control, limits)
        self.catalogue: Catalogue | None = None
        others = [] if request.top is not None or subject.top is None else top_gates(project)[1:]
        self.result = Analysis(
            subject.top,
            subject.top_name,
            request.case,
            case_name(project, request.case),
            subject.project.settings.mission_time,
            other_tops=tuple(project.gates[each].name for each in others),
        )
        self._warnings: dict[str, Iterable[str]] = {"request": subject.notes()}
        self._ends: EndStates | None = None
        self._explainer: Explainer | None = None
        self._narrowing: Iterator[Outcome] | None = None
        self._steps = self._all_steps()

    def stages(self) -> Iterator[Analysis]:
        """Ever fuller results; at least one."""
        for _ in self._steps:
            yield self._gathered()

    def finish(self) -> Analysis:
        for _ in self._steps:
            pass
        return self._gathered()

    def page(self, query: CutSetQuery, offset: int, count: int) -> CutSetPage:
        return page_of(self.catalogue, query, offset, count, self.subject.control)

    def _all_steps(self) -> _Steps:
        subject, parts = self.subject, self.subject.request.parts
        asked = subject.request.top
        ends_first = asked is None or not subject.project.has_node(asked)
        self._describe_top()
        if Part.PROBABILITY in parts:
            self._value_of_top()
            if ends_first:
                self._values_of_ends()
            self._finished(Part.PROBABILITY)
            yield
        if parts & {Part.IMPORTANCE, Part.CUT_SETS}:
            yield from self._explain()
        if Part.PROBABILITY in parts and self._over_time():
            yield
        if Part.GATES in parts:
            if not ends_first:
                self._values_of_ends()
            self._values_of_gates()
            self._finished(Part.GATES)
            yield
        yield from self._improve()
        if not parts:
            yield

    def _describe_top(self) -> None:
        if self.subject.top is None:
            return
        valued, support = self.subject.valued, self.subject.term.support
        self._warnings["top"] = [*valued.logic.warnings, *valued.inputs.warnings]
        missing, faults = valued.inputs.missing(support), valued.inputs.faults(support)
        self._update(missing=missing, unfinished=faults, causes=valued.logic.causes)

    def _value_of_top(self) -> None:
        subject = self.subject
        if subject.top is None or not subject.valued.has_value(subject.term):
            return
        subject.control.progress("Computing the top value")
        try:
            outcome = root_outcome(subject.valued, subject.term, share(subject.budget, EXACT_SHARE))
            self._update(failure_frequency=mission_end_frequency(subject))
        except TooLarge:
            subject.control.progress("The diagram does not fit: finding bounds")
            self._narrowing = bounded_outcomes(subject.valued, subject.term, subject.budget)
            outcome = next(self._narrowing)
        self._update(outcome=outcome)

    def _values_of_ends(self) -> None:
        trees = self.subject.project.event_trees.values()
        if any(tree.sequences or tree.consequences for tree in trees):
            self._ends = EndStates(self.subject)
            self._ends.compute(
                share(self.subject.budget, 0.5 if self.subject.top is None else 0.25)
            )

    def _explain(self) -> _Steps:
        explanations: Iterable[Explanation] = [Explanation()]
        if self.subject.top is not None:
            self.subject.control.progress("Finding cut sets and importance")
            self._explainer = Explainer(self.subject)
            explanations = self._explainer.first()
        for explanation in explanations:
            self._take(explanation)
            yield

    def _take(self, explanation: Explanation) -> None:
        self.catalogue, cut_sets, importance, self._warnings["cut sets"], irrelevant = explanation
        self._update(cut_sets=cut_sets, importance=importance, irrelevant=irrelevant)
        self._finished(Part.IMPORTANCE, Part.CUT_SETS)

    def _over_time(self) -> bool:
        if self.result.outcome is None:
            return False
        try:
            mission = mission_summary(
                self.subject, share(self.subject.budget, 0.25), fits=not self._narrowing
            )
        except (TooLarge, InputError) as error:
            self._warnings["mission"] = [
                f"The mean and peak over the mission were not computed. {error}"
            ]
            return True
        self._update(mission=mission)
        return mission is not None

    def _values_of_gates(self) -> None:
        subject, gates = self.subject, self.subject.project.gates
        subject.control.progress("Computing the other gates")
        valued = subject.valued_logic(list(gates))
        outcomes = all_outcomes(valued, share(subject.budget, 0.15 if self._can_improve() else 0.9))
        self._update(
            gates={key: NamedOutcome(gate.name, outcomes.get(key)) for key, gate in gates.items()}
        )
        unfitted = [
            gates[key].name
            for key, term in valued.terms.items()
            if key not in outcomes
            and valued.has_value(term)
            and not (key == subject.top and self.result.outcome)
        ]
        if unfitted:
            self._warnings["gates"] = [f"Gates not computed within the budget: {listed(unfitted)}."]

    def _can_improve(self) -> bool:
        return bool(self._narrowing or (self._ends and self._ends.unfitted()))

    def _improve(self) -> _Steps:
        subject = self.subject
        if self._ends:
            self._share_top_value()
            yield from self._ends.bound_the_rest(
                share(subject.budget, 0.4 if self._narrowing else 1.0)
            )
        if self._narrowing:
            subject.control.progress("Narrowing the bounds")
            for outcome in self._narrowing:
                self._update(outcome=outcome)
                yield
        if (
            self._explainer
            and self._explainer.can_improve
            and (better := self._explainer.improved())
        ):
            self._take(better)
            yield

    def _share_top_value(self) -> None:
        """The top is also a gate or an end state, and must read the same in both places."""
        top, outcome = self.subject.top, self.result.outcome
        if top is None or outcome is None:
            return
        if self._ends and top in self._ends.valued.terms:
            self._ends.outcomes[top] = outcome
        if top in self.result.gates:
            self._update(gates=self.result.gates | {top: NamedOutcome(self.subject.name, outcome)})

    def _gathered(self) -> Analysis:
        self._share_top_value()
        result, ends = self.result, self._ends
        reason = [result.outcome.reason] if result.outcome and result.outcome.reason else []
        warnings = [*reason, *(text for texts in self._warnings.values() for text in texts)]
        if ends:
            warnings += ends.warnings()
            if result.top is None:
                result = replace(result, missing=ends.missing(), unfinished=ends.faults())
            else:
                warnings += ends.gaps(beyond=(*result.missing, *result.unfinished))
            result = replace(
                result,
                sequences=ends.results("sequences"),
                consequences=ends.results("consequences"),
            )
        return replace(result, warnings=tuple(dict.fromkeys(warnings)))

    def _finished(self, *parts: Part) -> None:
        self._update(finished=self.result.finished | (self.subject.request.parts & set(parts)))

    def _update(self, **fields: Any) -> None:
        self.result = replace(self.result, **fields)
