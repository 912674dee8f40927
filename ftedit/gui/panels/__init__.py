"""The panels."""

from PySide6.QtWidgets import QWidget


def install(shell):
    shell.add_panel("Model", QWidget, area="left")
    shell.add_panel("Summary", QWidget)
