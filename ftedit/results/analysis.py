"""All that one analysis found, so far."""

from msgspec import Struct

from ftedit.model.record import Id
from ftedit.results.cut_sets import Cause, CutSetSummary
from ftedit.results.importance import Importance
from ftedit.results.mission import Mission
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
    initiator: float  # times the outcome gives the frequency; NaN, with no outcome, if invalid
    per_year: bool

    @property
    def frequency(self) -> float | None:
        """Per year, or a probability if not `per_year`; None unless the outcome is one number."""
        probability = self.outcome.probability if self.outcome else None
        return None if probability is None else probability * self.initiator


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
    mission: Mission | None = None  # where an event is tested or repaired; comes with a later stage
    failure_frequency: float | None = None  # per hour at the mission time, where rates allow it
    # Events under the top that its logic does not depend on. Found only in a staged analysis.
    irrelevant: tuple[Id, ...] = ()
    other_tops: tuple[str, ...] = ()  # with no top asked for: other gates that nothing uses
