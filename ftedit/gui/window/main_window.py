"""The main window: it implements `Shell` by handing each call to one of its parts."""

import importlib
from collections.abc import Callable, Sequence

from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from ftedit.errors import FteditError
from ftedit.gui.document import Document
from ftedit.gui.jobs import BackgroundJob
from ftedit.gui.session import Session
from ftedit.gui.widgets.messages import show_message
from ftedit.gui.window.commands import Commands
from ftedit.gui.window.inspector_area import InspectorArea
from ftedit.gui.window.sheets import SheetArea
from ftedit.gui.window.status_bar import StatusBar
from ftedit.gui.window.workspace import Workspace
from ftedit.model.project import Project
from ftedit.model.record import Id

_FEATURES = ("canvas", "cases", "export", "event_trees", "pra", "network")


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(parent=self)
        self.session = Session(self.document, self)
        self.commands = Commands(self)
        self.status = StatusBar(self.session)
        self.sheets = SheetArea(self.document)
        self.inspector = InspectorArea(self.document, self.sheets.editors.focus_current)
        self.workspace = Workspace(self.sheets)
        self.setStatusBar(self.status)
        self.setCentralWidget(self.workspace)
        self.add_panel("Inspector", lambda: self.inspector, area="right")
        self.add_panel("Model", QWidget, area="left")
        self.add_panel("Summary", QWidget)
        for feature in _FEATURES:
            importlib.import_module(f"ftedit.gui.{feature}").install(self)
        self.resize(1366, 740)
        self.workspace.arrange(self.size())

    @property
    def main_window(self) -> QMainWindow:
        return self

    def add_action(
        self,
        menu: str,
        text: str,
        run: Callable[[], object],
        *,
        group: str = "",
        keys: str | Sequence[str] = (),
        icon: str = "",
        tip: str = "",
        tool_bar: bool = False,
        scope: QWidget | None = None,
    ) -> QAction:
        def guarded() -> None:
            try:
                run()
            except FteditError as error:
                self.show_error(text.replace("&", "").rstrip("…"), error)

        return self.commands.add(
            menu,
            text,
            guarded,
            group=group,
            keys=keys,
            icon=icon,
            tip=tip,
            tool_bar=tool_bar,
            scope=scope,
        )

    def command(self, name: str) -> QAction:
        return next((c.action for c in self.commands.all if c.name == name), None) or QAction(name)

    def add_editor(self, shows: Callable[[Project, Id], bool], make: Callable[[], QWidget]) -> None:
        document = self.document
        self.sheets.editors.offer(
            lambda: document.sheet is not None and shows(document.project, document.sheet), make
        )

    def add_inspector(self, shows: Callable[[Document], bool], make: Callable[[], QWidget]) -> None:
        self.inspector.pages.offer(lambda: shows(self.document), make)

    def add_panel(self, name: str, make: Callable[[], QWidget], *, area: str = "bottom") -> None:
        self.workspace.add_panel(name, make, area)
        self.add_action("View/Panels", name, lambda: self.show_panel(name), group="panels")

    def show_panel(self, name: str) -> None:
        self.workspace.panels[name].bring_forward()

    def add_to_tool_bar(self, widget: QWidget) -> None:
        self.commands.tool_bar.addWidget(widget)

    def reveal(self, element: Id) -> None:
        self.document.select([element])

    def edit_value(self) -> None:
        self.show_panel("Inspector")
        self.inspector.focus_value()

    def notify(self, text: str) -> None:
        self.status.notify(text)

    def show_error(self, title: str, error: Exception) -> None:
        show_message(self, title, str(error))

    def watch(self, title: str, job: BackgroundJob) -> BackgroundJob:
        self.status.watch(title, job)
        job.failed.connect(lambda error: self.show_error(title, error))
        return job

    def closeEvent(self, event: QCloseEvent) -> None:
        self.session.close()


def open_window() -> MainWindow:
    window = MainWindow()
    window.show()
    return window
