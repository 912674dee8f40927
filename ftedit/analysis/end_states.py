"""The values of all sequences and consequences."""

import math
from collections.abc import Iterator

from msgspec.structs import replace

from ftedit.analysis.bounds import bounded_outcomes
from ftedit.analysis.root_values import all_outcomes
from ftedit.analysis.subject import Subject, share
from ftedit.analysis.valued_logic import listed
from ftedit.engine import Budget
from ftedit.errors import InputError
from ftedit.model.forks import initiator_value
from ftedit.model.record import Id
from ftedit.results.analysis import Analysis, EndStateOutcome
from ftedit.results.outcome import Outcome


class EndStates:
    def __init__(self, subject: Subject) -> None:
        self._subject, self._trees = subject, list(subject.project.event_trees.values())
        self._names = {
            **{end.id: end.name for tree in self._trees for end in tree.sequences},
            **{end.id: end.name for tree in self._trees for end in tree.consequences},
        }
        self.valued = subject.valued_logic(list(self._names))
        self.outcomes: dict[Id, Outcome] = {}
        self._initiators: dict[Id, float] = {}
        self._faults: list[str] = []
        for tree in self._trees:
            try:
                self._initiators[tree.id] = initiator_value(tree, subject.project)
            except InputError as error:
                self._faults.append(f"The initiator of {tree.name} cannot be used: {error.cause}.")

    def compute(self, budget: Budget) -> None:
        self._subject.control.progress("Computing the sequences")
        self.outcomes |= all_outcomes(self.valued, budget)

    def unfitted(self) -> list[Id]:
        terms = self.valued.terms.items()
        return [
            key for key, term in terms if key not in self.outcomes and self.valued.has_value(term)
        ]

    def bound_the_rest(self, budget: Budget) -> Iterator[None]:
        """Give those that did not fit equal parts of the time, pausing after each."""
        unfitted = self.unfitted()
        for done, key in enumerate(unfitted):
            self._subject.control.progress(f"Bounding {self._names[key]}", done / len(unfitted))
            if budget.seconds_left:
                own = share(budget, 1 / (len(unfitted) - done))
                *_, self.outcomes[key] = bounded_outcomes(self.valued, self.valued.terms[key], own)
                yield

    def added_to(self, result: Analysis) -> Analysis:
        """With a top, what the sequences lack is a warning; without one it is the main news."""
        inputs = self.valued.inputs
        missing = inputs.missing(inputs.absent)
        faults = (*self._faults, *inputs.faults(inputs.absent))
        warnings = [*result.warnings, *self._warnings()]
        if result.top is None:
            result = replace(result, missing=missing, unfinished=faults)
        elif lacking := [name for name in missing if name not in result.missing]:
            warnings.append(f"Sequences lack a value for {listed(lacking)}.")
        warnings += [fault for fault in faults if fault not in result.unfinished]
        return replace(
            result,
            sequences=self._results("sequences"),
            consequences=self._results("consequences"),
            warnings=tuple(dict.fromkeys(warnings)),
        )

    def _results(self, kind: str) -> dict[Id, EndStateOutcome]:
        return {
            end.id: EndStateOutcome(
                end.name,
                tree.id,
                self.outcomes.get(end.id) if tree.id in self._initiators else None,
                self._initiators.get(tree.id, math.nan),
                tree.initiator.per_year,
            )
            for tree in self._trees
            for end in getattr(tree, kind)
        }

    def _warnings(self) -> list[str]:
        warnings = [*self.valued.logic.warnings, *self.valued.inputs.warnings]
        by_reason: dict[str, list[str]] = {}
        for key, outcome in self.outcomes.items():
            if not outcome.exact and key != self._subject.top:
                by_reason.setdefault(outcome.reason, []).append(self._names[key])
        warnings += [f"Not exact: {listed(names)}. {reason}" for reason, names in by_reason.items()]
        if unfitted := self.unfitted():
            warnings.append(
                f"Not computed within the budget: {listed([self._names[key] for key in unfitted])}."
            )
        return warnings
