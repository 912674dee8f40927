"""What the window offers the features that plug into it.

A feature is a package with `install(shell)`. It keeps that call cheap, and builds its widgets in
the factories, which run when the widget is first shown.
"""

from collections.abc import Callable, Sequence
from typing import Protocol

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QWidget

from ftedit.gui.document import Document
from ftedit.gui.jobs import BackgroundJob
from ftedit.gui.session import Session
from ftedit.model.project import Project
from ftedit.model.record import Id


class Shell(Protocol):
    document: Document
    session: Session

    @property
    def main_window(self) -> QMainWindow:
        """The parent for dialogs."""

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
        """Put a command in a menu ("Edit", "File/Export"), the command search and the key list.

        Separators part a menu's groups. `icon` is a QtAwesome name. With a `scope`, the keys work
        only while that widget has the focus, and the command is offered only while it is in view.
        An `FteditError` from `run` is shown to the user.
        """

    def command(self, name: str) -> QAction:
        """Another feature's command by its text, as for a context menu."""

    def add_editor(self, shows: Callable[[Project, Id], bool], make: Callable[[], QWidget]) -> None:
        """Fill the centre whenever `shows(project, document.sheet)`."""

    def add_inspector(self, shows: Callable[[Document], bool], make: Callable[[], QWidget]) -> None:
        """Fill the inspector whenever `shows(document)`, asked when selection or sheet change."""

    def add_panel(self, name: str, make: Callable[[], QWidget], *, area: str = "bottom") -> None:
        """Dock a panel at the "bottom", "left" or "right"."""

    def show_panel(self, name: str) -> QWidget:
        """Bring a panel forward, and return what its factory made."""

    def add_to_tool_bar(self, widget: QWidget) -> None: ...

    def reveal(self, element: Id) -> None:
        """Go to the sheet that shows an element, and select it. Editors scroll to a selection."""

    def edit_value(self) -> None:
        """Put the cursor in the inspector's value field; Enter or Escape returns it."""

    def notify(self, text: str) -> None:
        """A passing message that needs no answer."""

    def show_error(self, title: str, error: Exception) -> None: ...

    def watch(self, title: str, job: BackgroundJob) -> BackgroundJob:
        """Show a job's progress with a Cancel button, and its error if it fails."""
