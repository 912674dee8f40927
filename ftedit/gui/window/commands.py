"""Every command of the window, and its place in the menus and the tool bar."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QWidget

from ftedit.gui import theme
from ftedit.gui.widgets.text import tooltip

_MENUS = ("File", "Edit", "Insert", "View", "Analysis", "Help")
# Groups come in the order they are first used, but for these, which close their menu.
_LAST_GROUPS = ("settings", "window", "quit")


@dataclass(frozen=True)
class Command:
    menu: str
    action: QAction
    scope: QWidget | None

    @property
    def name(self) -> str:
        return _unmarked(self.action.text())

    @property
    def place(self) -> str:
        return self.menu.replace("/", " › ")

    @property
    def keys(self) -> str:
        native = QKeySequence.SequenceFormat.NativeText
        return ", ".join(keys.toString(native) for keys in self.action.shortcuts())


class Commands(QObject):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self.all: list[Command] = []
        self._window = window
        self._needing_project: list[QAction] = []
        self._menus = {name: _Groups(window.menuBar().addMenu(f"&{name}")) for name in _MENUS}
        self.tool_bar = _tool_bar(window)
        self._tools = _Groups(self.tool_bar)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._tools.end = self.tool_bar.addWidget(spacer)

    def add(
        self,
        menu: str,
        text: str,
        run: Callable[[], object],
        *,
        group: str,
        keys: str | Sequence[str],
        icon: str,
        tip: str,
        tool_bar: bool,
        scope: QWidget | None,
    ) -> QAction:
        action = QAction(text, self._window)
        action.setShortcuts([QKeySequence(k) for k in ([keys] if isinstance(keys, str) else keys)])
        if icon:
            action.setIcon(theme.icon(icon))
        action.triggered.connect(lambda: run())
        command = Command(_unmarked(menu), action, scope)
        heading = command.name.rstrip("…") + (f" ({command.keys})" if command.keys else "")
        action.setToolTip(tooltip(f"{heading}\n{tip}".strip()))
        action.setStatusTip(tip)
        if scope:
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            action.setVisible(scope.isVisible())
            scope.installEventFilter(self)
        (scope or self._window).addAction(action)
        self._groups(menu, group).add(action, group)
        if tool_bar:
            self._tools.add(action, f"{menu}/{group}")
        self.all.append(command)
        return action

    def menu(self, path: str, group: str = "") -> QMenu:
        """The menu at this path, made in this group of its parent if it is new."""
        menu = self._groups(path, group).widget
        assert isinstance(menu, QMenu)
        return menu

    def in_menu_order(self) -> list[Command]:
        order = {name: place for place, name in enumerate(_MENUS)}
        return sorted(self.all, key=lambda command: order.get(command.menu.split("/")[0], 0))

    def need_project(self, *actions: QAction) -> None:
        """These are disabled on the first screen."""
        self._needing_project += actions

    def set_project_open(self, is_open: bool) -> None:
        for action in self._needing_project:
            action.setEnabled(is_open)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The commands of an editor that is out of view leave the menus."""
        if event.type() in (QEvent.Type.Show, QEvent.Type.Hide) and not event.spontaneous():
            for command in self.all:
                if command.scope is watched:
                    command.action.setVisible(event.type() is QEvent.Type.Show)
            self._hide_empty_submenus()
        return False

    def _hide_empty_submenus(self) -> None:
        for path in sorted(self._menus, key=len, reverse=True):
            if "/" in path:
                self.menu(path).menuAction().setVisible(not self.menu(path).isEmpty())

    def _groups(self, path: str, group: str) -> "_Groups":
        parent, _, title = path.rpartition("/")
        path = _unmarked(path)
        if path not in self._menus:
            menu = QMenu(title, self._window)
            if parent:
                self._groups(parent, group).add(menu.menuAction(), group)
            else:
                self._window.menuBar().insertMenu(self.menu("Help").menuAction(), menu)
            self._menus[path] = _Groups(menu)
        return self._menus[path]


class _Groups:
    """Keeps the actions of a menu or tool bar together by group, with separators between."""

    def __init__(self, widget: QMenu | QToolBar) -> None:
        self.widget = widget
        self.end: QAction | None = None
        self._separators: dict[str, QAction] = {}  # each closes its group

    def add(self, action: QAction, group: str) -> None:
        if group not in self._separators:
            rank = _LAST_GROUPS.index(group) if group in _LAST_GROUPS else -1
            self._separators[group] = separator = QAction(self.widget)
            separator.setSeparator(True)
            if before := self._first_of(_LAST_GROUPS[rank + 1 :]) or self.end:
                self.widget.insertAction(before, separator)
            else:
                self.widget.addAction(separator)
        self.widget.insertAction(self._separators[group], action)

    def _first_of(self, groups: Sequence[str]) -> QAction | None:
        separator = next((self._separators[g] for g in groups if g in self._separators), None)
        if separator is None:
            return None
        actions = self.widget.actions()
        index = actions.index(separator)
        while index and not actions[index - 1].isSeparator():
            index -= 1
        return actions[index]


def _unmarked(text: str) -> str:
    """Without the marks of mnemonics."""
    return "&".join(part.replace("&", "") for part in text.split("&&"))


def _tool_bar(window: QMainWindow) -> QToolBar:
    bar = window.addToolBar("Tool bar")
    bar.setAccessibleName("Tool bar")
    bar.setMovable(False)
    bar.setIconSize(QSize(20, 20))
    bar.toggleViewAction().setVisible(False)
    return bar
