"""The plots of the studies: time curve, uncertainty, tornado and sweep."""

from collections.abc import Sequence

from ftedit.drawing.plots import charts
from ftedit.drawing.plots.plot import Plot
from ftedit.results.mission import TimeCurve
from ftedit.results.sensitivity import Sweep, Tornado, Uncertainty


def time_plot(curve: TimeCurve, *, title: str = "") -> Plot:
    mean, peak = curve.mission.mean, curve.mission.peak
    if mean.lower == mean.upper:
        levels = {"Mean": mean.upper, "Peak": peak.upper}
    else:
        levels = {"Lower mean": mean.lower, "Upper mean": mean.upper, "Peak": peak.upper}
    series = _band(curve.lower, curve.upper)
    return charts.line_plot(
        curve.times, series, "Time (h)", "Probability", title=title, levels=levels
    )


def uncertainty_plot(sample: Uncertainty, *, title: str = "") -> Plot:
    positions = {"Mean": sample.mean, "5%": sample.percentiles[5], "95%": sample.percentiles[95]}
    return charts.histogram(
        sample.edges, sample.counts, title=title, positions=positions, log_x=sample.logarithmic
    )


def tornado_plot(tornado: Tornado, *, title: str = "", limit: int = 12) -> Plot:
    bars = [(bar.name, bar.top_at_low, bar.top_at_high) for bar in tornado.bars]
    return charts.tornado(bars, tornado.baseline, title=title, limit=limit)


def sweep_plot(sweep: Sweep, *, title: str = "") -> Plot:
    lower = [outcome.lower for outcome in sweep.outcomes]
    upper = [outcome.upper for outcome in sweep.outcomes]
    log_x = _is_geometric(sweep.inputs)
    shown = sweep.current is not None and (sweep.current > 0 or not log_x)
    return charts.line_plot(
        sweep.inputs,
        _band(lower, upper),
        sweep.name,
        "Top value",
        title=title,
        positions={"As modelled": sweep.current or 0.0} if shown else {},
        log_x=log_x,
        log_y=_spans_decades([*lower, *upper]),
    )


def _band(lower: Sequence[float], upper: Sequence[float]) -> dict[str, Sequence[float]]:
    return {"Top value": upper} if lower == upper else {"Upper": upper, "Lower": lower}


def _is_geometric(values: Sequence[float]) -> bool:
    """The axis follows the spacing, so that the points lie evenly along it."""
    if len(values) < 3 or min(values) <= 0:
        return False
    middle = len(values) // 2
    return values[middle] - values[0] < 0.9 * (values[-1] - values[0]) * middle / (len(values) - 1)


def _spans_decades(values: Sequence[float]) -> bool:
    return min(values) > 0 and max(values) / min(values) > 99
