"""A feature of the window."""

from ftedit.gui.shell import Shell


def install(shell: Shell) -> None:
    pass
