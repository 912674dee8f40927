"""The values of all sequences and consequences."""

import math
from collections.abc import Iterator

from ftedit.analysis.bounds import bounded_outcomes
from ftedit.analysis.root_values import all_outcomes
from ftedit.analysis.subject import Subject, share
from ftedit.analysis.valued_logic import listed
from ftedit.engine import Budget
from ftedit.errors import InputError
from ftedit.model.forks import initiator_value
from ftedit.model.record import Id
from ftedit.results.analysis import EndStateOutcome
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

    def results(self, kind: str) -> dict[Id, EndStateOutcome]:
        """`kind` is "sequences" or "consequences"."""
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

    def missing(self) -> tuple[str, ...]:
        return self.valued.inputs.missing(self.valued.inputs.absent)

    def faults(self) -> tuple[str, ...]:
        return *self._faults, *self.valued.inputs.faults(self.valued.inputs.absent)

    def gaps(self, beyond: tuple[str, ...]) -> list[str]:
        """What is missing or unfinished, as warnings, but for what has been said of the top."""
        missing = [name for name in self.missing() if name not in beyond]
        gaps = [f"Sequences lack a value for {listed(missing)}."] if missing else []
        return gaps + [fault for fault in self.faults() if fault not in beyond]

    def warnings(self) -> list[str]:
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
