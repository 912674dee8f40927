"""A Bayesian network learned from observations."""

from ftedit.model.record import Id, Record


class NetworkNode(Record, frozen=True):
    name: str
    states: tuple[str, ...]
    parents: tuple[str, ...] = ()
    # By state. Stored with the network so that a fault tree can use it without inference.
    marginal: tuple[float, ...] = ()


class Network(Record, frozen=True):
    id: Id
    name: str
    nodes: tuple[NetworkNode, ...]
    system: str
    rows: int
