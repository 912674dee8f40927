"""All that one analysis found, so far."""

from msgspec import Struct

from ftedit.model.record import Id
from ftedit.results.cut_sets import Cause, CutSetSummary
from ftedit.results.importance import Importance
from ftedit.results.outcome import Outcome
from ftedit.results.request import Part


class NamedOutcome(Struct, frozen=True):
    name: str
    outcome: Outcome | None  # None: a value is missing, or it did not fit the budget


class EndStateOutcome(Struct, frozen=True):
    """A sequence or a consequence. Its outcome is given the initiator."""

    name: str
    event_tree: Id
    outcome: Outcome | None
    initiator: float  # times the outcome gives the frequency
    per_year: bool


class Analysis(Struct, frozen=True):
    top: Id | None
    top_name: str | None
    case: Id | None
    case_name: str
    mission_time: float
    finished: frozenset[Part] = frozenset()  # the stages that have arrived
    outcome: Outcome | None = None
    missing: tuple[str, ...] = ()  # what has no value, and so leaves `outcome` None
    unfinished: tuple[str, ...] = ()  # faults of logic, such as an empty gate, that do the same
    causes: dict[str, Cause] = {}
    importance: Importance | None = None
    cut_sets: CutSetSummary | None = None
    gates: dict[Id, NamedOutcome] = {}
    sequences: dict[Id, EndStateOutcome] = {}
    consequences: dict[Id, EndStateOutcome] = {}
    warnings: tuple[str, ...] = ()
