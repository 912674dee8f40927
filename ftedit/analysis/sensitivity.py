"""Moving one input at a time: the tornado chart, and the sweep of one event or parameter."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ftedit.analysis.diagrams import diagram_of
from ftedit.analysis.root_values import root_outcome
from ftedit.analysis.sampling import Sampler
from ftedit.analysis.subject import Subject, share
from ftedit.analysis.translation.logic import Origin
from ftedit.analysis.translation.sources import slot_of
from ftedit.analysis.valued_logic import ValuedLogic
from ftedit.analysis.varying import with_number
from ftedit.errors import InputError, TooLarge
from ftedit.model.cases import Role, Slot
from ftedit.model.evaluation import Evaluator
from ftedit.model.project import Project
from ftedit.model.slots import slot_name, slot_value
from ftedit.model.value_parts import is_uncertain, parameters_used
from ftedit.model.value_ranges import alpha_cut, point_value
from ftedit.model.values import FuzzyNumber, Masses
from ftedit.results.control import Control
from ftedit.results.request import Request
from ftedit.results.sensitivity import Sweep, Tornado, TornadoBar
from ftedit.wording import listed_bare

_TRIALS = 20_000  # to find a distribution's percentiles
_BACKING_OFF = 30  # halvings toward the point value, where an end of the range is not allowed


class _Range(NamedTuple):
    basis: str
    low: float
    high: float


def tornado(
    project: Project,
    request: Request | None = None,
    factor: float = 10.0,
    *,
    control: Control | None = None,
) -> Tornado:
    """The top value with each input at either end of its range, and all others at their points."""
    if not 1 < factor < np.inf:
        raise InputError(f"the factor must be above 1, not {factor:g}")
    subject = Subject(project, request or Request(), control)
    subject.require_value()
    chart = _Chart(subject, factor)
    bars = sorted(chart.bars(), key=lambda bar: -abs(bar.top_at_high - bar.top_at_low))
    notes = [*subject.study_notes(), *subject.point_notes(), *chart.notes]
    return Tornado(subject.name, chart.baseline, tuple(bars), tuple(notes))


def sweep(
    project: Project,
    request: Request | None,
    slot: Slot,
    inputs: Sequence[float],
    *,
    control: Control | None = None,
) -> Sweep:
    """The top value for each of `inputs`: probabilities for the slot, or a parameter's values."""
    subject = Subject(project, request or Request(), control)
    if slot.role is Role.HOUSE_STATE:
        raise InputError("a house event has no value to sweep")
    name, outcomes = slot_name(subject.project, slot), []
    notes = subject.study_notes()
    if slot not in _slots(subject):
        notes.append(
            f"{name} has no value of its own under {subject.name}, so it may change nothing."
        )
    for done, number in enumerate(inputs):
        subject.control.progress(f"Sweeping {name}", done / len(inputs))
        subject.budget.check()
        try:
            valued = _with_input(subject, slot, float(number))
        except InputError as error:
            raise InputError(f"With {name} at {number:.6g}: {error}") from None
        (term,) = valued.terms.values()
        outcomes.append(root_outcome(valued, term, subject.budget))
    current = None
    with suppress(InputError):
        current = _current(subject.project, slot)
    notes += dict.fromkeys(outcome.reason for outcome in outcomes if outcome.reason)
    return Sweep(
        subject.name, name, tuple(map(float, inputs)), tuple(outcomes), current, tuple(notes)
    )


def _with_input(subject: Subject, slot: Slot, number: float) -> ValuedLogic:
    varied = subject.varied(with_number(subject.project, slot, number), subject.budget)
    varied.require_value()
    return varied.valued


def _current(project: Project, slot: Slot) -> float | None:
    value = slot_value(project, slot)
    if slot.role is Role.PARAMETER:
        return float(Evaluator(project).number(value))
    return None if value is None else point_value(value, project)


def _slots(subject: Subject) -> dict[Slot, int | None]:
    """The inputs under the top, each with its variable if the top is linear in it."""
    valued, slots = subject.valued, dict[Slot, int | None]()
    for index, variable in enumerate(valued.logic.variables):
        if variable.origin in (Origin.ORDER, Origin.UNFINISHED):
            continue
        own = variable.origin not in (Origin.COMMON_CAUSE, Origin.BRANCH)
        slots[slot_of(variable)] = index if own else None
        if not valued.inputs.plain >> index & 1:
            with suppress(InputError):
                used = parameters_used(valued.inputs.reading.ingredients(variable), subject.project)
                slots |= dict.fromkeys(Slot(each, Role.PARAMETER) for each in sorted(used))
    return slots


def _mixed(chance: float, if_true: float, if_false: float) -> float:
    """These sums carry no complement, so a last bit short of 1 is rounding, not a result."""
    value = float(chance * if_true + (1 - chance) * if_false)
    return 1.0 if value > 1 - 1e-15 else value


def _is_drawn(subject: Subject, index: int) -> bool:
    """A value of 0 stays 0 under any factor, but a distribution can take it elsewhere."""
    ingredients = subject.valued.inputs.reading.ingredients(subject.valued.logic.variables[index])
    return is_uncertain(ingredients, subject.project)


class _Chart:
    def __init__(self, subject: Subject, factor: float) -> None:
        self._subject, self._factor = subject, factor
        self._sampler = Sampler(subject.project, _TRIALS, (subject.project.settings.seed,))
        self.notes: list[str] = []
        certain, names = subject.valued.inputs.certain, subject.valued.logic.names
        self._left_out: set[int] = set()
        try:
            sure = [index for index, state in certain.items() if state or _is_drawn(subject, index)]
            diagram = subject.diagram_for_varying(
                sure, share(subject.budget, 0.25 if sure else 1.0)
            )
        except TooLarge:
            diagram, self._left_out = subject.diagram_for_varying([]), set(certain)
            left_out = listed_bare(names[index] for index in sure)
            self.notes.append(f"Left out to fit the budget, at value 0 or 1: {left_out}.")
        self._given = diagram.conditionals(*subject.valued.point(subject.term), subject.budget)
        self.baseline = float(self._given.top.p)
        if subject.valued.logic.priorities:
            self.notes.append("Approximate: a moved event keeps its chance of coming in order.")

    def bars(self) -> Iterator[TornadoBar]:
        subject, slots = self._subject, _slots(self._subject)
        for done, (slot, index) in enumerate(slots.items()):
            subject.control.progress("Moving each input", done / len(slots))
            subject.budget.check()
            basis, *ends = self._range(slot)
            if index in self._left_out or ends[0] == ends[1]:
                continue
            if index is None:
                (low, at_low), (high, at_high) = (self._recomputed(slot, end) for end in ends)
            else:
                low, high = ends
                true, false = self._given.if_true[index], self._given.if_false[index]
                at_low, at_high = (_mixed(end, true, false) for end in ends)
            if [low, high] != ends:
                basis += ", as far as allowed"
            yield TornadoBar(
                slot_name(subject.project, slot), slot, basis, low, high, at_low, at_high
            )

    def _range(self, slot: Slot) -> _Range:
        project = self._subject.project
        value = slot_value(project, slot)
        if isinstance(value, Masses):
            return _Range("belief to plausibility", *alpha_cut(value))
        if isinstance(value, FuzzyNumber):
            return _Range("fuzzy low to high", *alpha_cut(value))
        if is_uncertain(value, project):
            with self._sampler.within(slot):
                if slot.role is Role.PARAMETER:
                    draws = self._sampler.number(value)
                else:
                    draws = self._sampler.probability(value)[0]
            return _Range("5th to 95th percentile", *np.percentile(draws, [5, 95]).tolist())
        point = _current(project, slot) or 0.0
        low, high = sorted([point / self._factor, point * self._factor])
        basis = f"÷ {self._factor:g} to × {self._factor:g}"
        return _Range(basis, low, high if slot.role is Role.PARAMETER else min(high, 1.0))

    def _recomputed(self, slot: Slot, number: float) -> tuple[float, float]:
        """The input nearest to `number` that the model allows, and the top value there."""
        allowed, refused = _current(self._subject.project, slot) or 0.0, number
        found, trial = self.baseline, number
        for _ in range(_BACKING_OFF):
            try:
                found, allowed = self._point_value(_with_input(self._subject, slot, trial)), trial
            except InputError:
                refused = trial
            if allowed == number:
                break
            trial = (allowed + refused) / 2
        return allowed, found

    def _point_value(self, valued: ValuedLogic) -> float:
        (term,), budget = valued.terms.values(), self._subject.budget
        return float(
            diagram_of(valued.folded([term]), budget).probability(*valued.point(term), budget).p
        )
