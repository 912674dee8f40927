"""Finding an element by the name a user typed."""

from collections.abc import Sequence

from ftedit.errors import InputError
from ftedit.model.project import Project
from ftedit.model.record import Id


def find_top(project: Project, name: str) -> Id:
    """A gate or event comes before a sequence of its name. `TREE.NAME` picks among event trees."""
    nodes = {n.name: n.id for group in (project.events, project.gates) for n in group.values()}
    if name in nodes:
        return nodes[name]
    ends = [
        (end.id, end.name, f"{tree.name}.{end.name}")
        for tree in project.event_trees.values()
        for group in (tree.sequences, tree.consequences)
        for end in group
    ]
    found = [end for end in ends if name in end[1:]]
    if len({full for _, _, full in found}) > 1:
        choices = " or ".join(f"“{full}”" for _, _, full in found)
        raise InputError(f"several event trees have “{name}”; say {choices}")
    if not found:
        known = [*nodes, *(plain for _, plain, _ in ends)]
        raise unknown_name("gate, event, sequence or consequence", name, known)
    return found[0][0]


def unknown_name(what: str, name: str, known: Sequence[str]) -> InputError:
    from difflib import get_close_matches

    folded = name.casefold()
    close = [each for each in known if folded in (each.casefold(), each.casefold().split(".")[-1])]
    close = close[:3] or get_close_matches(name, known, 3)
    hint = f"; did you mean {' or '.join(f'“{each}”' for each in close)}?" if close else ""
    return InputError(f"there is no {what} named “{name}”{hint}")
