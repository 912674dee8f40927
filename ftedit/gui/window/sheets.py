"""The centre of the window: tabs for the sheets, and the editor of the one in view."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QTabBar

from ftedit.gui import theme
from ftedit.gui.document import Document, sheets
from ftedit.gui.widgets.chooser import Choice, Chooser
from ftedit.gui.widgets.layouts import column, row, tool_button
from ftedit.gui.widgets.live_view import LiveView
from ftedit.gui.widgets.text import literal, tooltip
from ftedit.gui.window.switcher import Switcher
from ftedit.model.project import Project
from ftedit.model.record import Id
from ftedit.wording import counted

_MOST_TABS = 12
_TAB_WIDTH = 180


def sheet_icon(project: Project, sheet: Id) -> str:
    if sheet in project.event_trees:
        return "mdi6.source-branch"
    return "mdi6.graph-outline" if sheet in project.networks else "mdi6.sitemap-outline"


class SheetArea(LiveView):
    """Of many sheets, those seen last have tabs; a list with a search leads to the rest."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._visited: list[Id] = []  # the latest first
        self._errors: dict[Id, int] = {}
        self._shown: list[tuple[Id, str, int]] = []
        self.editors = Switcher()
        self.tabs = QTabBar()
        self.tabs.setAccessibleName("Sheets")
        self.tabs.setDocumentMode(True)
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.tabs.setElideMode(Qt.TextElideMode.ElideNone)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.tabs.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.tabs.currentChanged.connect(self._open_tab)
        self._all = tool_button(
            "mdi6.menu-down", "All sheets", self.choose_sheet, tip="Go to a sheet", labelled=True
        )
        bar = row(self.tabs, self._all, grow=self.tabs)
        self.setLayout(column(bar, self.editors, spacing=0, grow=self.editors))
        document.was_reset.connect(self._visited.clear)
        document.changed.connect(self._follow)
        document.sheet_changed.connect(self._follow)

    def set_error_counts(self, errors: dict[Id, int]) -> None:
        self._errors = errors
        self.invalidate()

    def step(self, steps: int) -> None:
        order = list(sheets(self._document.project))
        if self._document.sheet in order:
            self._open(order[(order.index(self._document.sheet) + steps) % len(order)])

    def choose_sheet(self) -> None:
        names = sheets(self._document.project)
        choices = [
            Choice(name, lambda sheet=sheet: self._open(sheet))  # type: ignore[misc]
            for sheet, name in names.items()
        ]
        Chooser(self.window(), "Go to a sheet", choices).show()

    def refresh(self) -> None:
        names, sheet = sheets(self._document.project), self._document.sheet
        self._visited[:] = [
            each for each in dict.fromkeys([sheet, *self._visited, *names]) if each in names
        ][:_MOST_TABS]
        shown = [(s, names[s], self._errors.get(s, 0)) for s in self._with_tabs(names)]
        with QSignalBlocker(self.tabs):
            if shown != self._shown:
                self._fill_tabs(shown)
            self.tabs.setCurrentIndex(next((i for i, t in enumerate(shown) if t[0] == sheet), -1))
        self._all.setText(counted(len(names), "sheet"))
        self._all.setVisible(len(names) > 3)
        self.editors.choose()

    def _with_tabs(self, names: dict[Id, str]) -> list[Id]:
        """Among many pages, the event trees and networks that they serve come first."""
        if len(names) <= _MOST_TABS:
            return list(names)
        project = self._document.project
        leading = [*project.event_trees, *project.networks][: _MOST_TABS // 3]
        others = [sheet for sheet in self._visited if sheet not in leading]
        kept = others[: _MOST_TABS - len(leading)]
        return [*leading, *(sheet for sheet in names if sheet in kept)]

    def _follow(self) -> None:
        """At once, so that an editor is in place before the selection in it is announced."""
        self.invalidate()
        if self.isVisible():
            self.catch_up()

    def _fill_tabs(self, shown: list[tuple[Id, str, int]]) -> None:
        self._shown = shown
        while self.tabs.count():
            self.tabs.removeTab(0)
        for sheet, name, errors in shown:
            text = self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _TAB_WIDTH)
            icon = theme.icon(sheet_icon(self._document.project, sheet))
            index = self.tabs.addTab(icon, literal(text) + (f"  ▲{errors}" if errors else ""))
            note = f"\n{counted(errors, 'error')}: see Problems" if errors else ""
            self.tabs.setTabToolTip(index, tooltip(name + note))

    def _open_tab(self, index: int) -> None:
        if index >= 0:
            self._open(self._shown[index][0])

    def _open(self, sheet: Id) -> None:
        if sheet != self._document.sheet:
            self._document.select(())
            self._document.set_sheet(sheet)
        self.editors.focus_current()
