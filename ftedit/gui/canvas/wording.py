"""A figure in words, for its tooltip and for screen readers."""

from ftedit.drawing.tree.figures import Figure
from ftedit.drawing.tree.symbols import TITLES
from ftedit.gui.canvas.page_view import PageView
from ftedit.gui.widgets.text import counted
from ftedit.model.elements import Event, EventKind, Gate, GateKind
from ftedit.results.descriptions import describe_value
from ftedit.results.numbers import format_outcome
from ftedit.results.request import Part

_USES_LISTED = 8


def figure_in_words(view: PageView, figure: Figure) -> list[str]:
    project = view.document.project_in_case
    node = project.node(figure.node.id)
    lines = [f"{TITLES[node.kind]} {node.name}", node.description]
    if isinstance(node, Event):
        state = "true" if node.house_state else "false"
        house = node.kind is EventKind.HOUSE
        lines.append(f"Value: {state if house else describe_value(node.value, project)}")
    else:
        lines += _gate_lines(view, node)
    lines += [f"Marked: {tag}" for tag in view.drawing.captions.of(figure).state_tag.lines]
    uses = view.drawing.captions.uses(node.id)
    if len(uses) > 1 or (uses and figure.parent is None):
        more = f" and {len(uses) - _USES_LISTED} more" if len(uses) > _USES_LISTED else ""
        lines.append(f"Used in {', '.join(uses[:_USES_LISTED])}{more}")
    if figure.kind is GateKind.TRANSFER:
        lines.append("Double-click to follow the transfer")
    return [line for line in lines if line]


def _gate_lines(view: PageView, gate: Gate) -> list[str]:
    project, results = view.document.project_in_case, view.session.results
    needed = f"{gate.minimum} of " if gate.kind is GateKind.AT_LEAST else ""
    lines = [needed + counted(len(gate.inputs), "input")]
    for title, value in (("Rule", gate.rule), ("False alarm", gate.false_alarm)):
        if value is not None:
            lines.append(f"{title}: {describe_value(value, project)}")
    if results and (named := results.gates.get(gate.id)) and named.outcome:
        stale = " (out of date)" if view.session.is_stale(Part.GATES) else ""
        lines += [f"Result: {format_outcome(named.outcome)}{stale}", named.outcome.reason]
    return lines
