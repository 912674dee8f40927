"""Why the top occurs: its cut sets and importance, as fully as the budget allows."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ftedit.analysis.catalogue import Catalogue
from ftedit.analysis.diagrams import cut_sets_of, diagram_of
from ftedit.analysis.importance import approximate_importance, exact_importance
from ftedit.analysis.subject import EXACT_SHARE, Subject, share
from ftedit.analysis.translation.logic import Origin, View
from ftedit.engine import Budget, Diagram
from ftedit.engine.bounding import leading_cut_sets
from ftedit.errors import TooLarge
from ftedit.model.record import Id
from ftedit.results.cut_sets import CutSetSummary
from ftedit.results.importance import Importance
from ftedit.results.numbers import format_number
from ftedit.results.request import Part
from ftedit.wording import listed_bare

# With values of 0 and 1 in the tree, this much is tried before they are folded away.
_QUICK_NODES, _QUICK_SECONDS = 400_000, 2.0


class Explanation(NamedTuple):
    catalogue: Catalogue | None = None
    cut_sets: CutSetSummary | None = None
    importance: Importance | None = None
    warnings: tuple[str, ...] = ()
    irrelevant: tuple[Id, ...] = ()


class Explainer:
    def __init__(self, subject: Subject, finds_irrelevant: bool = False) -> None:
        self._finds_irrelevant = finds_irrelevant  # costly with NOT logic, and only a hint
        self._subject, self._valued, self._term = subject, subject.valued, subject.term
        self._certain = subject.valued.inputs.certain
        parts = subject.request.parts
        self._wants_sets = Part.CUT_SETS in parts
        self._wants_importance = Part.IMPORTANCE in parts and self._valued.has_value(self._term)
        self._most_found: Catalogue | None = None
        self.can_improve = False
        """The results leave out values of 0 and 1, and `improved` may put them back."""

    def first(self) -> Iterator[Explanation]:
        """One explanation, or ever fuller ones where the diagram does not fit."""
        if not (self._wants_sets or self._wants_importance):
            yield Explanation()
            return
        budget = self._subject.budget
        quick = replace(share(budget, 0.2), nodes=min(budget.nodes, _QUICK_NODES)).within(
            _QUICK_SECONDS
        )
        if self._certain and (whole := self._exact({}, quick)):
            yield whole
        elif exact := self._exact(self._certain, share(budget, EXACT_SHARE)):
            self.can_improve = bool(self._certain)
            yield exact
        else:
            yield from self._truncated(share(budget, 0.3))

    def improved(self) -> Explanation | None:
        self._subject.control.progress("Trying to put the events of value 0 and 1 back")
        return self._exact({}, share(self._subject.budget, 0.3))

    def _view(self, constants: dict[int, bool], ordered: bool) -> View:
        ignored = {} if ordered else dict.fromkeys(self._valued.logic.priorities, True)
        return self._valued.logic.view([self._term.literal], constants | ignored)

    def _exact(self, constants: dict[int, bool], budget: Budget) -> Explanation | None:
        try:
            sets = cut_sets_of(self._view(constants, ordered=False), budget)
            diagram = diagram_of(self._view(constants, ordered=self._wants_importance), budget)
            catalogue = Catalogue(self._valued, self._term, sets, self._folding_note(constants))
            return self._explained(catalogue, diagram, constants, share(self._subject.budget, 0.5))
        except TooLarge:
            return None

    def leading(self, budget: Budget, diagram: Diagram | None = None) -> Iterator[Explanation]:
        """From ever more of the leading cut sets, which need no diagram. May yield nothing."""
        self._subject.control.progress("Searching for the leading cut sets")
        graph, (root,), _ = self._view(self._certain, ordered=False)
        p, least = self._valued.inputs.ranking, self._subject.request.cut_off
        for sets, cut_off, order_limit, complete in leading_cut_sets(graph, root, p, budget, least):
            if self._most_found and sets.count < self._most_found.sets.count:
                continue
            left_out = [] if complete else [_truncation_note(cut_off, order_limit)]
            left_out += self._folding_note(self._certain)
            catalogue = Catalogue(self._valued, self._term, sets, left_out)
            with suppress(TooLarge):
                unhurried = Budget(cancel=budget.cancel)  # the sets are few
                explanation = self._explained(catalogue, diagram, self._certain, unhurried)
                self._most_found = catalogue
                yield explanation

    def _truncated(self, budget: Budget) -> Iterator[Explanation]:
        diagram = None
        with suppress(TooLarge):  # known already, unless only the cut sets were too many
            diagram = diagram_of(self._view(self._certain, ordered=True), share(budget, 0.1))
        yield from self.leading(budget, diagram)
        if self._most_found is None:
            explanation = self._explained(None, diagram, self._certain, budget)
            yield explanation._replace(warnings=("No cut set was found within the budget.",))

    def _explained(
        self,
        catalogue: Catalogue | None,
        diagram: Diagram | None,
        constants: dict[int, bool],
        budget: Budget,
    ) -> Explanation:
        subject, summary, importance = self._subject, None, None
        if self._wants_sets and catalogue:
            summary = catalogue.summary(subject.request.listed, subject.request.cut_off, budget)
        if self._wants_importance and diagram:
            importance = exact_importance(subject, diagram, catalogue, list(constants))
        elif self._wants_importance and catalogue:
            importance = approximate_importance(subject, catalogue)
        irrelevant = self._irrelevant(diagram, budget) if diagram and not constants else ()
        left_out = catalogue.left_out if catalogue else ()
        return Explanation(catalogue, summary, importance, left_out, irrelevant)

    def _irrelevant(self, diagram: Diagram, budget: Budget) -> tuple[Id, ...]:
        variables, request = self._valued.logic.variables, self._subject.request
        unsettled = any(each.origin in (Origin.UNFINISHED, Origin.ORDER) for each in variables)
        if unsettled or request.assumed or not self._finds_irrelevant:
            return ()
        with suppress(TooLarge):
            idle = (variables[index] for index in np.flatnonzero(diagram.polarity(budget) == 0))
            return tuple(each.element for each in idle if each.origin is Origin.EVENT)
        return ()

    def _folding_note(self, constants: dict[int, bool]) -> list[str]:
        if not constants:
            return []
        names = [self._valued.logic.names[index] for index in constants]
        return [
            "To fit the budget, cut sets and importance take the events of value 0 and 1 as "
            f"fixed, and leave them out: {listed_bare(names)}. The top value is not affected."
        ]


def _truncation_note(cut_off: float, order_limit: int) -> str:
    promises = [f"more probable than {format_number(cut_off)}"] if cut_off < 1 else []
    promises += [f"of order {order_limit} or less"] if order_limit else []
    promise = f" They include all those {' and all '.join(promises)}." if promises else ""
    return f"The cut sets are incomplete: only the leading ones fit the budget.{promise}"
