"""Importance measures: from the diagram where it fits, and else from the cut sets found."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ftedit.analysis.catalogue import Catalogue
from ftedit.analysis.subject import Subject, share
from ftedit.analysis.translation.logic import Origin
from ftedit.engine import Budget, Diagram
from ftedit.engine.values import Array
from ftedit.results.importance import Importance, Measures
from ftedit.results.outcome import ValueKind

_ALL_OF_IT = 1e-12  # a part of a sum this small is what rounding left


class _Columns(NamedTuple):
    """In the order of `Measures`, with an entry for each variable. NaN is undefined."""

    birnbaum: Array
    criticality: Array
    fussell_vesely: Array
    raw: Array
    rrw: Array
    weighted_index: Array


def exact_importance(
    subject: Subject, diagram: Diagram, catalogue: Catalogue | None, folded: Sequence[int]
) -> Importance:
    """`folded` are the variables that the diagram leaves out."""
    valued, term, budget = subject.valued, subject.term, subject.budget
    point = valued.point(term)
    top, if_true, if_false, birnbaum = diagram.conditionals(*point, budget)
    doubts = list(catalogue.left_out if catalogue else ["Fussell-Vesely was not computed."])
    weighted = np.abs(point.p * birnbaum)
    if not valued.is_one_number(term):
        ranges = valued.inputs.ranges(valued.unknown_orders(term))
        removal = diagram.interval_without_each(ranges, share(budget, 0.3))
        weighted = removal.distance
        if not removal.interval.exact.all():
            doubts.append("Some weighted indices are estimates.")
    with np.errstate(all="ignore"):
        columns = _Columns(
            birnbaum,
            point.p * birnbaum / top.p,
            _fussell_vesely(catalogue, point.p),
            if_true / top.p,
            top.p / if_false,
            weighted,
        )
    if top.p > 0:  # ratios that are 1 by the logic, which rounding would show as 1 − 1e-16
        columns.criticality[if_false == 0] = 1.0
        columns.raw[(point.p == 1) | (birnbaum == 0)] = 1.0
        columns.rrw[(point.p == 0) | (birnbaum == 0)] = 1.0
    table = np.array(columns) + 0.0  # no negative zero
    table[:, list(folded)] = np.nan
    return _importance(subject, table, catalogue, doubts)


def approximate_importance(subject: Subject, catalogue: Catalogue) -> Importance:
    """With the rare-event sum of the sets found standing for the top value."""
    p = subject.valued.point(subject.term).p
    total, holding = catalogue.sets.rare_event(p), catalogue.sets.sums_by_variable(p)
    with np.errstate(all="ignore"):
        holding = np.where(holding > 0, holding, np.nan)  # in no set found: unknown, not 0
        rest = np.maximum(total - holding, 0.0)
        given = np.minimum(holding / p, 1.0)
        crisp = subject.valued.inputs.kind(subject.term) is ValueKind.CRISP
        columns = _Columns(
            given,
            holding / total,
            holding / total,
            np.minimum(rest + given, 1.0) / min(total, 1.0),
            np.where(rest > total * _ALL_OF_IT, total / rest, np.nan),
            p * given if crisp else np.full_like(p, np.nan),
        )
    doubt = "Approximate: the diagram did not fit, so these come from the cut sets found."
    return _importance(subject, np.array(columns), catalogue, [doubt, *catalogue.left_out])


def _fussell_vesely(catalogue: Catalogue | None, p: Array) -> Array:
    if catalogue is None:
        return np.full_like(p, np.nan)
    sums = catalogue.sets.sums_by_variable(p)
    if catalogue.left_out:
        sums = np.where(sums > 0, sums, np.nan)
    return np.minimum(sums / catalogue.sets.rare_event(p), 1.0)


def _importance(
    subject: Subject, table: Array, catalogue: Catalogue | None, doubts: list[str]
) -> Importance:
    logic, notes = subject.valued.logic, []
    events: dict[str, Measures] = {}
    rules: dict[str, Measures] = {}
    rows = np.where(np.isnan(table), None, table).T.tolist()  # type: ignore[call-overload]
    for variable, row in zip(logic.variables, rows, strict=True):
        if variable.origin is not Origin.ORDER:
            (rules if variable.cause.condition else events)[variable.cause.name] = Measures(*row)
    if logic.priorities:
        doubts = [
            *doubts,
            "Approximate: rankings do not follow the order of a PRIORITY-AND's inputs.",
        ]
    if subject.valued.inputs.kind(subject.term) is not ValueKind.CRISP:
        notes.append(
            "All but the weighted index use point values: true + unknown / 2, or the fuzzy mode."
        )
    if not subject.term.monotone:
        notes.append("The logic holds a negation: Fussell-Vesely ignores successes.")
    notes += logic.conditional_notes
    components = _components(subject, _Columns(*table), catalogue)
    return Importance(events, rules, components, not doubts, (*doubts, *notes))


def _components(
    subject: Subject, columns: _Columns, catalogue: Catalogue | None
) -> dict[str, Measures]:
    events, members = subject.project.events, dict[str, list[int]]()
    for index, variable in enumerate(subject.valued.logic.variables):
        for event in variable.events:
            if events[event].component:
                members.setdefault(events[event].component, []).append(index)
    if not members:
        return {}
    shares = np.full(len(members), np.nan)
    if catalogue:
        p, budget = subject.valued.point(subject.term).p, Budget(cancel=subject.budget.cancel)
        sums = catalogue.sets.sums_by_group(p, list(members.values()), budget)
        if total := catalogue.sets.rare_event(p):
            shares = np.where((sums > 0) | (not catalogue.left_out), sums / total, np.nan)
    return {
        name: Measures(
            fussell_vesely=_defined(np.minimum(part, 1.0)),
            raw=_defined(np.fmax.reduce(columns.raw[own])),
            rrw=_defined(np.fmax.reduce(columns.rrw[own])),
        )
        for (name, own), part in zip(members.items(), shares, strict=True)
    }


def _defined(number: float) -> float | None:
    return None if np.isnan(number) else float(number)
