"""Files dragged onto the window."""

from pathlib import Path

from PySide6.QtCore import QMimeData

from ftedit.gui.files.project_file import ProjectFile
from ftedit.gui.shell import Shell
from ftedit.gui.widgets.messages import ask

_TABLES = (".csv", ".tsv", ".txt", ".xlsx")


def dropped_paths(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]


def take_files(shell: Shell, file: ProjectFile, paths: list[Path]) -> None:
    """Open a model; of a table, ask what it is."""
    if len(paths) > 1 or paths[0].suffix.lower() not in _TABLES:
        file.open(paths)
        return
    choices = ["Values for the Events"] if shell.document.project.events else []
    text = f"What does “{paths[0].name}” hold?"
    choice = ask(shell.main_window, "Import", text, [*choices, "A Log to Learn From"])
    if choice in choices:
        from ftedit.gui.panels.values_import import import_values

        import_values(shell, paths[0])
    elif choice:
        from ftedit.gui.network import import_log

        import_log(shell, paths[0])
