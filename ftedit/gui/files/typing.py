"""Text that is still being typed, and so is not in the document yet."""

from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QLineEdit, QTableView, QWidget

from ftedit.gui.widgets.text_field import ParagraphField, is_pending
from ftedit.wording import listed

if TYPE_CHECKING:
    from ftedit.gui.window.main_window import MainWindow


class Typing(NamedTuple):
    place: str
    text: str


def typing_in(window: "MainWindow") -> Typing | None:
    """In the inspector or a table's cell. A search or a filter is no work to keep."""
    field = window.focusWidget()
    if not (isinstance(field, QLineEdit | ParagraphField) and is_pending(field) and field.text()):
        return None
    if window.inspector.isAncestorOf(field):
        project = window.document.project
        names = [project.node(n).name for n in window.document.selection if project.has_node(n)]
        owner = f" of {listed(names)}" if names else ""
        return Typing(f"in the field “{field.accessibleName()}”{owner}", field.text())
    if table := _table_under(field):
        return Typing(f"in the table “{table.accessibleName()}”", field.text())
    return None


def _table_under(editor: QWidget) -> QTableView | None:
    viewport = editor.parentWidget()
    view = viewport.parentWidget() if viewport else None
    return view if isinstance(view, QTableView) else None
