"""Passing a panel's selection on to the rest of the window."""

from collections.abc import Iterable

from ftedit.gui.document import holds
from ftedit.gui.shell import Shell
from ftedit.model.record import Id


def select_elements(shell: Shell, elements: Iterable[Id]) -> None:
    """One element is brought into view. Stale results may name some that are gone."""
    alive = [each for each in dict.fromkeys(elements) if holds(shell.document.project, each)]
    if len(alive) == 1:
        shell.reveal(alive[0])
    else:
        shell.document.select(alive)
