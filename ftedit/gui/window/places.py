"""Finding the sheet on which an element is seen."""

from ftedit.gui.document import Document, holds, sheets
from ftedit.model.editing.placement import placement
from ftedit.model.project import Project
from ftedit.model.record import Id


def sheets_showing(project: Project, element: Id) -> list[Id]:
    if project.has_node(element):
        return placement(project).pages_showing(element)
    if element in sheets(project):
        return [element]
    return [
        tree.id
        for tree in project.event_trees.values()
        for parts in (tree.functional_events, tree.branches, tree.sequences, tree.consequences)
        if any(part.id == element for part in parts)
    ]


def reveal(document: Document, element: Id) -> None:
    """A gate is shown where it is drawn in full; an event on this sheet if it is there."""
    project = document.project
    if any(case.id == element for case in project.cases):
        document.set_case(element)
        return
    places = sheets_showing(project, element)
    if places and (element in project.gates or document.sheet not in places):
        document.set_sheet(places[0])
    document.select([element] if holds(project, element) else [])
