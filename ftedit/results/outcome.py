"""The value of one gate, sequence or consequence."""

from enum import StrEnum

from msgspec import Struct


class ValueKind(StrEnum):
    """The richest kind of value among the events that feed a result."""

    CRISP = "crisp"
    DST = "dst"
    FUZZY = "fuzzy"
    MIXED = "mixed"  # both DST and fuzzy


class AlphaCut(Struct, frozen=True):
    alpha: float
    lower: float
    upper: float
    # 1 - lower and 1 - upper, computed apart so that they stay accurate near 1.
    lower_complement: float
    upper_complement: float


class Estimate(Struct, frozen=True):
    """From seeded simulation: not a bound."""

    mean: float
    low: float
    high: float
    confidence: float
    trials: int
    seed: int


class Outcome(Struct, frozen=True):
    """A nest of intervals. Where `exact` is false they are guaranteed to hold the true ones."""

    kind: ValueKind
    alpha_cuts: tuple[AlphaCut, ...]  # from α = 0 up; a single one unless a value is fuzzy
    exact: bool = True
    reason: str = ""  # why it is not exact
    estimate: Estimate | None = None

    @property
    def lower(self) -> float:
        return self.alpha_cuts[0].lower

    @property
    def upper(self) -> float:
        return self.alpha_cuts[0].upper

    @property
    def probability(self) -> float | None:
        """The one number, where all values are crisp and the result is exact."""
        return self.lower if self.exact and self.kind is ValueKind.CRISP else None
