"""Boolean graphs, their decision diagrams, and sweeps over them. Integers and arrays only."""

from ftedit.engine.budget import Budget
from ftedit.engine.graph import FALSE, TRUE, Graph, negate

__all__ = ["FALSE", "TRUE", "Budget", "Graph", "negate"]
