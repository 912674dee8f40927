"""The value of one gate, sequence or consequence."""

from enum import StrEnum
from itertools import pairwise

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

    @property
    def point(self) -> float | None:
        """The probability, true + unknown / 2, or the mode; None where there are only bounds."""
        core = self.alpha_cuts[-1]
        return (core.lower + core.upper) / 2 if self.exact else None

    @property
    def masses(self) -> tuple[float, float, float]:
        """(true, false, unknown) of the widest interval."""
        widest = self.alpha_cuts[0]
        if widest.lower < 0.5:
            unknown = widest.upper - widest.lower
        else:
            unknown = widest.lower_complement - widest.upper_complement
        return widest.lower, widest.upper_complement, max(unknown, 0.0)

    @property
    def centroid(self) -> float:
        """Of the area under the membership curve, drawn straight between the α-levels."""
        area = moment = 0.0
        for below, above in pairwise(self.alpha_cuts):
            widths = below.upper - below.lower, above.upper - above.lower
            middles = (below.upper + below.lower) / 2, (above.upper + above.lower) / 2
            height = above.alpha - below.alpha
            area += height * sum(widths) / 2
            crossed = sum(widths) * sum(middles) + widths[0] * middles[0] + widths[1] * middles[1]
            moment += height * crossed / 6
        centre = moment / area if area > 0 else (self.lower + self.upper) / 2
        return min(max(centre, self.lower), self.upper)

    @property
    def membership(self) -> tuple[list[float], list[float]]:
        """The curve's points as probabilities and α, up its left side and down its right."""
        cuts = self.alpha_cuts
        if len(cuts) == 1:
            return [self.lower, self.lower, self.upper, self.upper], [0.0, 1.0, 1.0, 0.0]
        ends = [cut.lower for cut in cuts] + [cut.upper for cut in reversed(cuts)]
        return ends, [cut.alpha for cut in (*cuts, *reversed(cuts))]
