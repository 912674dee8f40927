"""Importance measures. None is undefined or not computed, never 0."""

from msgspec import Struct


class Measures(Struct, frozen=True):
    birnbaum: float | None = None
    criticality: float | None = None
    fussell_vesely: float | None = None
    raw: float | None = None
    rrw: float | None = None
    weighted_index: float | None = None


MEASURE_TITLES = {
    "birnbaum": "Birnbaum",
    "criticality": "Criticality",
    "fussell_vesely": "Fussell-Vesely",
    "raw": "RAW",
    "rrw": "RRW",
    "weighted_index": "Weighted index",
}


class Importance(Struct, frozen=True):
    events: dict[str, Measures]  # by cause name
    rules: dict[str, Measures] = {}
    components: dict[str, Measures] = {}
    exact: bool = True
    notes: tuple[str, ...] = ()
