"""What the outline lists under each of its lines."""

from collections.abc import Container, Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from ftedit.gui.window.sheets import sheet_icon
from ftedit.gui.wording import kind_title, matches
from ftedit.model.editing.placement import Appearance, find_page, input_appearances, placement
from ftedit.model.elements import EventKind, Gate, GateKind, Node
from ftedit.model.project import Project
from ftedit.model.record import Id

_FEW_PAGES = 12
_ICONS = {
    GateKind.AND: "gate-and",
    GateKind.PRIORITY_AND: "gate-and",
    GateKind.OR: "gate-or",
    GateKind.AT_LEAST: "vote-outline",
    GateKind.INHIBIT: "hexagon-outline",
    GateKind.XOR: "gate-xor",
    GateKind.NOT: "gate-not",
    GateKind.NAND: "gate-nand",
    GateKind.NOR: "gate-nor",
    GateKind.TRANSFER: "triangle-outline",
    EventKind.BASIC: "circle-outline",
    EventKind.UNDEVELOPED: "rhombus-outline",
    EventKind.CONDITIONING: "ellipse-outline",
    EventKind.HOUSE: "home-outline",
}


class Section(IntEnum):
    """Stand where ids do, which are positive."""

    FAULT_TREES = -1
    EVENT_TREES = -2
    NETWORKS = -3
    UNUSED_EVENTS = -4
    PARAMETERS = -5
    COMMON_CAUSES = -6


class Entry(NamedTuple):
    id: Id
    text: str
    icon: str = ""
    expandable: bool = False
    tip: str = ""


def sections(project: Project) -> list[Entry]:
    order = list(Section)
    if len(project.pages) > _FEW_PAGES:  # they would push the rest out of sight
        order.sort(key=lambda section: section is Section.FAULT_TREES)
    return [
        Entry(section, section.name.replace("_", " ").capitalize(), expandable=True)
        for section in order
        if next(children(project, section), None)
    ]


def children(project: Project, parent: Id) -> Iterator[Entry]:
    if parent < 0:
        yield from _in_section(project, Section(parent))
    elif gate := project.gates.get(parent):
        yield from _drawn(project, input_appearances(gate))
    elif page := find_page(project, parent):
        yield from _drawn(project, (Appearance(None, root) for root in page.roots))


def path_to(project: Project, element: Id, sheet: Id | None) -> list[Id]:
    """The lines that lead to a gate or event, on this sheet if it is there, or to any other."""
    where = placement(project)
    if project.has_node(element):
        places = [each for each in (where.home(element), *where.appearances(element)) if each]
        if not places:
            return [Section.UNUSED_EVENTS, element]
        place = next((each for each in places if where.page_of(each) == sheet), places[0])
        above = where.ancestors(place)[::-1]
        return [Section.FAULT_TREES, where.page_of(place), *above, element]
    holders: dict[Section, Container[Id]] = {
        Section.EVENT_TREES: project.event_trees,
        Section.NETWORKS: project.networks,
        Section.PARAMETERS: project.parameters,
        Section.COMMON_CAUSES: project.common_cause_groups,
    }
    return [
        next((s for s, held in holders.items() if element in held), Section.FAULT_TREES),
        element,
    ]


def search(project: Project, text: str) -> list[Entry]:
    """All words must occur. The name that was typed comes first, then names that begin so."""
    typed = " ".join(text.casefold().split())
    words = typed.split()
    nodes: list[Node] = [*project.gates.values(), *project.events.values()]
    found: list[tuple[str, Node | Entry]] = [
        (node.name.casefold(), node) for node in nodes if matches(node, words)
    ]
    for entry in _searchable(project):
        if all(word in entry.text.casefold() for word in words):
            found.append((entry.text.casefold(), entry._replace(expandable=False)))
    found.sort(key=lambda pair: (pair[0] != typed, not pair[0].startswith(typed)))
    return [each if isinstance(each, Entry) else _node_entry(each) for _, each in found]


def _searchable(project: Project) -> Iterator[Entry]:
    for section in Section:
        if section is not Section.UNUSED_EVENTS:
            yield from _in_section(project, section)
    for tree in project.event_trees.values():
        for parts in (tree.functional_events, tree.sequences, tree.consequences):
            for part in parts:
                text = _titled(part.name, part.description)
                yield Entry(part.id, text, "mdi6.source-commit-end", tip=f"In {tree.name}")


def _in_section(project: Project, section: Section) -> Iterator[Entry]:
    if section is Section.UNUSED_EVENTS:
        where = placement(project)
        for event in project.events.values():
            if event.id not in where.users and event.id not in where.root_page:
                yield _node_entry(event)
    elif section is Section.FAULT_TREES:
        for page in project.pages:
            yield Entry(page.id, page.name, sheet_icon(project, page.id), bool(page.roots))
    elif section is Section.PARAMETERS:
        for each in project.parameters.values():
            yield Entry(each.id, _titled(each.name, each.description), "mdi6.variable")
    elif section is Section.COMMON_CAUSES:
        for group in project.common_cause_groups.values():
            yield Entry(group.id, _titled(group.name, group.description), "mdi6.link-variant")
    else:
        sheets = project.event_trees if section is Section.EVENT_TREES else project.networks
        for sheet in sheets:
            yield Entry(sheet, sheets[sheet].name, sheet_icon(project, sheet))


def _drawn(project: Project, appearances: Iterable[Appearance]) -> Iterator[Entry]:
    where = placement(project)
    for appearance in appearances:
        node = project.node(appearance.node)
        entry = _node_entry(node)
        if where.is_transfer(appearance):
            yield entry._replace(icon="mdi6.triangle-outline", tip="Transfer: drawn elsewhere")
        else:
            yield entry._replace(expandable=isinstance(node, Gate) and bool(node.inputs))


def _node_entry(node: Node) -> Entry:
    text = _titled(node.name, node.description)
    return Entry(node.id, text, f"mdi6.{_ICONS[node.kind]}", tip=kind_title(node))


def _titled(name: str, description: str) -> str:
    return f"{name}: {' '.join(description.split())}" if description else name
