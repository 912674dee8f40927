"""How the parts of a model are named and typed in the window."""

from ftedit.model.elements import EventKind, Gate, GateKind, Node

EVENT_KINDS = {kind: f"{kind.capitalize()} event" for kind in EventKind}
GATE_KINDS = {kind: kind.upper().replace("_", "-") for kind in GateKind} | {
    GateKind.AT_LEAST: "m-of-n",
    GateKind.TRANSFER: "Transfer",
}


def kind_title(node: Node) -> str:
    if not isinstance(node, Gate):
        return EVENT_KINDS[node.kind]
    if node.kind is GateKind.AT_LEAST:
        return f"{node.minimum or 'm'}-of-{len(node.inputs)} gate"
    return f"{GATE_KINDS[node.kind]} gate"


def split_tags(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (tag.strip() for tag in text.split(",")))))
