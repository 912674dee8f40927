"""A model and a case in, results out. Every function takes an optional `control` to cancel it."""

from ftedit.analysis.comparison import compare
from ftedit.analysis.mission import time_curve
from ftedit.analysis.run import AnalysisRun, analyze
from ftedit.analysis.screening import screen
from ftedit.analysis.sensitivity import sweep, tornado
from ftedit.analysis.subject import default_top, warm_up
from ftedit.analysis.uncertainty import sample_uncertainty

__all__ = [
    "AnalysisRun",
    "analyze",
    "compare",
    "default_top",
    "sample_uncertainty",
    "screen",
    "sweep",
    "time_curve",
    "tornado",
    "warm_up",
]
