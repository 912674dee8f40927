"""The panels of results, and those that list the model."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from ftedit.gui.panels.problem_finder import ProblemFinder

if TYPE_CHECKING:
    from ftedit.gui.window.main_window import MainWindow


def install(window: "MainWindow") -> None:
    finder = ProblemFinder(window)
    for name in ("Model", "Summary", "Cut sets", "Importance", "Events", "Problems"):
        area = "left" if name == "Model" else "bottom"
        window.add_panel(name, partial(_make, name, window, finder), area=area)

    def import_values() -> None:
        from ftedit.gui.panels.values_import import import_values

        import_values(window)

    def mark_errors() -> None:
        window.sheets.set_error_counts(finder.errors_by_sheet)
        count = f" ▲{finder.error_count:,}" if finder.error_count else ""
        window.workspace.panels["Problems"].setWindowTitle(f"Problems{count}")

    finder.found.connect(mark_errors)
    window.closed.connect(finder.stop)
    window.add_action(
        "Edit",
        "&Find…",
        lambda: window.focus_panel("Model"),
        group="window",
        keys="Ctrl+F",
        icon="mdi6.magnify",
        tip="Search all pages by name, description, component or tag",
    )
    window.add_action(
        "File/&Import",
        "&Values Table…",
        import_values,
        group="import",
        icon="mdi6.table-arrow-left",
        tip="Take the events’ values from a CSV or XLSX table, after a preview",
    )


def _make(name: str, window: "MainWindow", finder: ProblemFinder) -> QWidget:
    """Each is imported when first shown, so that the window starts sooner."""
    if name == "Model":
        from ftedit.gui.panels.outline import Outline

        return Outline(window)
    if name == "Summary":
        from ftedit.gui.panels.summary import SummaryPanel

        return SummaryPanel(window)
    if name == "Cut sets":
        from ftedit.gui.panels.cut_sets.panel import CutSetPanel

        return CutSetPanel(window)
    if name == "Importance":
        from ftedit.gui.panels.importance import ImportancePanel

        return ImportancePanel(window)
    if name == "Events":
        from ftedit.gui.panels.events.panel import EventsPanel

        return EventsPanel(window)
    from ftedit.gui.panels.problems import ProblemsPanel

    return ProblemsPanel(window, finder)
