"""The editor that fills the centre of the window: the canvas with all that goes round it."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QContextMenuEvent
from PySide6.QtWidgets import QMenu, QWidget

from ftedit.gui.canvas.breadcrumbs import Breadcrumbs
from ftedit.gui.canvas.canvas import Canvas
from ftedit.gui.canvas.commands import clipboard, edit, insert, pages, view
from ftedit.gui.canvas.commands.registry import Registry
from ftedit.gui.canvas.corners import Legend, OverviewMap
from ftedit.gui.shell import Shell
from ftedit.gui.widgets.layouts import column

_CLIPBOARD = ("Cut", "Copy", "Paste as Same Events", "Paste as New Copies")
# Groups of commands; a pair is a submenu. Those that do not apply are left out.
_FIGURE_MENU = (
    ("Follow Transfer", "Add Event", "Add Gate", "Reuse Existing…", "Insert Gate Above"),
    (
        "Edit Description",
        "Rename",
        "Edit Value",
        "Edit/Gate Kind",
        "Edit/Event Kind",
        "Edit/Restructure",
    ),
    (*_CLIPBOARD, "Delete"),
    ("Fold or Unfold", "Break Out to a Page", "Fold Page Back", "Where Used…"),
    ("Analyse as Top", "Assume Failed", "Assume Working", "Clear What-If"),
)
_PAGE_MENU = (
    ("Add Event", "Add Gate", *_CLIPBOARD[2:], "Select All"),
    ("Back", "Fit to Window", "Unfold All", "View/Shade by Importance"),
    ("Free Placement", "Tidy Up", "Divide into Pages", "Rename Page…", "New Page", "Delete Page"),
    ("Back to the Model’s Top", "Clear What-If"),
)


class TreeEditor(QWidget):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell.main_window)
        self.hide()
        self.canvas = canvas = Canvas(shell)
        self.overview = OverviewMap(canvas)
        self.legend = Legend(canvas)
        self.setLayout(column(Breadcrumbs(canvas), canvas, spacing=0, grow=canvas))
        self.setFocusProxy(canvas)
        self.commands = commands = Registry(canvas, self)
        for module in (clipboard, edit, insert, pages):
            module.register(commands)
        view.register(commands, self.overview)
        canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)  # leaves it to this widget
        canvas.refresh()
        commands.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        canvas, port = self.canvas, self.canvas.viewport()
        position = port.mapFromGlobal(event.globalPos())
        if event.reason() is not QContextMenuEvent.Reason.Mouse:
            focus = canvas.focus_area()
            position = canvas.mapFromScene(focus.center()) if focus else QPoint()
        elif (
            figure := canvas.page_layout.figure_at(canvas.mapToScene(position))
        ) not in canvas.chosen:
            with canvas.held_still():
                canvas.choose([figure.appearance] if figure else [])
        self._menu().popup(port.mapToGlobal(position))

    def _menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in _FIGURE_MENU if self.canvas.chosen else _PAGE_MENU:
            for name in group:
                actions = [each for each in self.commands.named(name) if each.isEnabled()]
                if actions:
                    holder = menu.addMenu(name.partition("/")[2]) if "/" in name else menu
                    holder.addActions(actions)
            menu.addSeparator()
        others = self.window().findChildren(QAction)
        menu.addActions([a for a in others if a.property("canvas_menu") and a.isEnabled()])
        return menu
