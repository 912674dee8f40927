"""The fault-tree editor, and the zoomable view that other editors build on."""

from ftedit.gui.shell import Shell


def install(shell: Shell) -> None:
    pass
