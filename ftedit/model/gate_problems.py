"""When a gate's logic is too unfinished to analyse."""

from ftedit.model.elements import Gate, GateKind


def gate_problem(gate: Gate) -> str | None:
    """A phrase that follows the gate's name, or None if the gate is whole."""
    count = len(gate.inputs)
    if gate.kind is GateKind.TRANSFER:
        return "is a transfer to nowhere"
    if count == 0:
        return "has no inputs"
    if gate.kind is GateKind.NOT and count > 1:
        return f"is a NOT gate with {count} inputs, not one"
    if gate.kind is GateKind.INHIBIT and count == 1:
        return "is an INHIBIT gate, and needs both an input and a condition"
    if gate.kind is GateKind.AT_LEAST:
        if gate.minimum is None or gate.minimum < 1:
            return "does not say how many of its inputs must occur"
        if gate.minimum > count:
            return f"needs {gate.minimum} inputs to occur, but has only {count}"
    return None
