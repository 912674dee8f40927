"""Boolean graphs, their decision diagrams, and sweeps over them. Integers and arrays only."""

from ftedit.engine.budget import Budget, memory_guard
from ftedit.engine.cut_sets import CutSets
from ftedit.engine.cut_sets.ranking import CutSet, Ranking
from ftedit.engine.diagram import Diagram, compile_diagram
from ftedit.engine.elimination import eliminate
from ftedit.engine.forest import Forest, compile_forest
from ftedit.engine.graph import FALSE, TRUE, Graph, negate
from ftedit.engine.rewriting import simplify, substitute
from ftedit.engine.values import (
    BOTH,
    LOWERS,
    RAISES,
    Chance,
    Conditionals,
    Interval,
    Ranges,
    Removal,
)
from ftedit.kernels.native import needs_compiling, warm_up

__all__ = [
    "BOTH",
    "FALSE",
    "LOWERS",
    "RAISES",
    "TRUE",
    "Budget",
    "Chance",
    "Conditionals",
    "CutSet",
    "CutSets",
    "Diagram",
    "Forest",
    "Graph",
    "Interval",
    "Ranges",
    "Ranking",
    "Removal",
    "compile_diagram",
    "compile_forest",
    "eliminate",
    "memory_guard",
    "needs_compiling",
    "negate",
    "simplify",
    "substitute",
    "warm_up",
]
