"""Gates whose inputs do not fit their kind."""

from collections import Counter
from collections.abc import Iterator

from ftedit.model.checks.problem import Problem, Severity
from ftedit.model.elements import EventKind, Gate, GateKind
from ftedit.model.project import Project

_COUNTING = (GateKind.AT_LEAST, GateKind.XOR)


def gate_problems(project: Project) -> Iterator[Problem]:
    for gate in project.gates.values():
        if error := gate_error(gate):
            yield Problem(Severity.ERROR, error[1], gate.id, error[0])
            continue
        if len(set(gate.inputs)) < len(gate.inputs):
            name = project.node(Counter(gate.inputs).most_common(1)[0][0]).name
            effect = "It is counted each time" if gate.kind in _COUNTING else "It is one event"
            text = f"{gate.name} has {name} as an input more than once. {effect}."
            yield Problem(Severity.WARNING, text, gate.id, "repeated_input")
        if gate.kind is GateKind.INHIBIT and not _has_input_and_condition(gate, project):
            text = f"{gate.name} is an INHIBIT gate, which takes one input and one condition."
            yield Problem(Severity.WARNING, text, gate.id, "inhibit_inputs")


def gate_error(gate: Gate) -> tuple[str, str] | None:
    """The code and the text of what keeps a gate from being analysed."""
    name, count = gate.name, len(gate.inputs)
    if gate.kind is GateKind.TRANSFER:
        return "transfer_to_nowhere", f"{name} is a transfer that leads nowhere."
    if not count:
        return "empty_gate", f"{name} has no inputs."
    if gate.kind is GateKind.NOT and count > 1:
        return "not_inputs", f"{name} is a NOT gate, which takes one input, and has {count}."
    if gate.kind is GateKind.AT_LEAST:
        if not gate.minimum:
            return "no_minimum", f"{name} is an m-of-n gate, and needs an m of 1 or more."
        if gate.minimum > count:
            return "m_above_n", f"{name} needs {gate.minimum} of its inputs, but has only {count}."
    return None


def _has_input_and_condition(gate: Gate, project: Project) -> bool:
    events = (project.events[each] for each in gate.inputs if each in project.events)
    conditions = sum(event.kind is EventKind.CONDITIONING for event in events)
    return len(gate.inputs) == 2 and conditions < 2
