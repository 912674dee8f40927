"""The drawing surface: it turns the mouse into selections and tools."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QColor,
    QDragEnterEvent,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
)
from PySide6.QtWidgets import QApplication, QGraphicsView, QToolTip

from ftedit.drawing.tree.figures import Figure
from ftedit.drawing.tree.lettering import fold_tag_area
from ftedit.gui.canvas import overlay
from ftedit.gui.canvas.choosing import attempt, choose_destination
from ftedit.gui.canvas.editing_view import EditingView, takes_inputs
from ftedit.gui.canvas.navigation import Navigation
from ftedit.gui.canvas.text_entry import TextEntry
from ftedit.gui.canvas.tools import BandTool, ConnectTool, MoveTool, ReuseTool, Tool
from ftedit.gui.canvas.wording import figure_in_words
from ftedit.gui.shell import Shell
from ftedit.gui.widgets.text import tooltip
from ftedit.model.editing.nodes import Kind, add_node
from ftedit.model.editing.pages import set_folded
from ftedit.model.editing.placement import Appearance
from ftedit.model.elements import GateKind
from ftedit.model.record import Id

NODES_MIME_TYPE = "application/x-ftedit-nodes"

_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
_EDGE = 14  # a drag this near the edge of the view scrolls it
_FIRST_STEPS = (
    "Press E to add an event under this gate, or G to add a gate. "
    "You can also drag a symbol here from Symbols, or paste an outline or equations."
)


class Canvas(EditingView):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.entry = TextEntry(self)
        self.navigation = Navigation(self)
        self.tool: Tool | None = None
        self._hovered: Figure | None = None
        self._pointer = QPoint()
        # What a press turns into: a tool if the mouse moves, or else a click.
        self._pressed: tuple[Callable[[], Tool] | None, Callable[[], object]] | None = None
        self._pressed_at = QPoint()
        self._scroller = QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll_at_edge)
        self.setAccessibleName("Fault tree")
        self.setAcceptDrops(True)
        self.setMouseTracking(True)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.chosen_changed.connect(self._announce)
        self.document.changed.connect(self.drop_tool)
        self.document.sheet_changed.connect(self.drop_tool)

    def add(self, kind: Kind, gate: Id | None, index: int | None = None) -> None:
        """Add a node, and ask for what it needs first: its description, or where it leads."""
        self.setFocus()
        if kind is not GateKind.TRANSFER:
            self.entry.add(kind, gate, index)
            return
        project, node = add_node(self.project, kind, self.page.id, gate, index)
        self.apply("Add Transfer", project, [Appearance(gate, node)])
        choose_destination(self, Appearance(gate, node))

    def follow(self, figure: Figure) -> None:
        if figure.node.kind is GateKind.TRANSFER:
            choose_destination(self, figure.appearance)
        else:
            self.navigation.follow_transfer(figure)

    def fold(self, gates: list[Id], folded: bool) -> None:
        self.opened.difference_update(gates)
        self.apply("Fold" if folded else "Unfold", set_folded(self.project, gates, folded))
        self.lay_out_again()

    def drive(self, tool: Tool, position: QPoint, modifiers: Qt.KeyboardModifier) -> None:
        """Move a tool to a point of the viewport."""
        self.tool, self._pointer = tool, position
        tool.move(self.mapToScene(position), modifiers)
        if not self._scroller.isActive():
            self._scroller.start()
        self.viewport().update()

    def finish_tool(self) -> None:
        tool = self.tool
        self.drop_tool()
        if tool:
            attempt(self, tool.finish)

    def drop_tool(self, *_: object) -> None:
        self.tool = self._pressed = self._hovered = None
        self._scroller.stop()
        self.viewport().update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.entry.end()
        self.drop_tool()
        self._pressed_at = event.position().toPoint()
        point = self.mapToScene(self._pressed_at)
        if event.button() == Qt.MouseButton.LeftButton:
            self._press(event, point)
        elif event.button() == Qt.MouseButton.BackButton:
            self.navigation.back()
        elif event.button() == Qt.MouseButton.MiddleButton:
            self.start_panning(event)

    def _press(self, event: QMouseEvent, point: QPointF) -> None:
        adding = bool(event.modifiers() & _ADDING)
        gate, figure = self._gate_with_foot_at(point), self.page_layout.figure_at(point)
        if gate and gate.folded:
            self._pressed = (None, lambda: self.fold([gate.node.id], False))
        elif gate:
            tool = ConnectTool(self, point, gate, self.add)
            tool.move(point, event.modifiers())
            self._pressed = (lambda: tool, tool.finish)
        elif figure:
            self._press_figure(figure, point, adding)
        elif adding:
            self._pressed = (lambda: BandTool(self, point), lambda: None)
        else:
            self._pressed = (None, lambda: self.choose([]))
            self.start_panning(event)

    def _press_figure(self, figure: Figure, point: QPointF, adding: bool) -> None:
        """A chosen figure leaves the selection as it is until it is clear that this is no drag."""
        place, before = figure.appearance, self.appearances
        if place not in before:
            after = [*before, place] if adding else [place]
            with self.held_still():
                self.choose(after)
        else:
            after = [each for each in before if each != place] if adding else [place]

        def drag() -> Tool:
            if adding and place not in before:  # Ctrl or Shift was meant for the drag
                with self.held_still():
                    self.choose([place])
            return MoveTool(self, point, figure)

        def click() -> None:
            with self.held_still():
                self.choose(after)

        self._pressed = (drag, click)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = event.position().toPoint()
        travelled = (position - self._pressed_at).manhattanLength()
        if self._pressed and travelled >= QApplication.startDragDistance():
            (make, _), self._pressed = self._pressed, None
            self.tool = make() if make else None
        if self.tool:
            self.drive(self.tool, position, event.modifiers())
            return
        super().mouseMoveEvent(event)
        if not event.buttons():
            self._hover(self.mapToScene(position))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self.tool:
            self.drive(self.tool, event.position().toPoint(), event.modifiers())
            self.finish_tool()
        elif self._pressed:
            (_, click), self._pressed = self._pressed, None
            attempt(self, click)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = self.mapToScene(event.position().toPoint())
        figure = self.page_layout.figure_at(point)
        out = next((t for t in self.drawing.transfers_out if t.area.contains(point)), None)
        if event.button() != Qt.MouseButton.LeftButton or event.modifiers() & _ADDING:
            self.mousePressEvent(event)
        elif out:
            self.choose([out.figure.appearance])
            self.navigation.list_uses(out.figure.node.id)
        elif figure:
            self.choose([figure.appearance])
            self._open(figure, point)

    def _open(self, figure: Figure, point: QPointF) -> None:
        if figure.kind is GateKind.TRANSFER:
            self.follow(figure)
        elif figure.band.contains(point):
            self.entry.rename()
        elif figure.box.contains(point):
            self.entry.describe()
        else:
            self.shell.edit_value()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            event.ignore()
        elif self.tool or self._pressed:
            self.drop_tool()
        elif self.document.highlight:
            self.document.set_highlight(())
        else:
            self.choose([])

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        words = bytes(event.mimeData().data(NODES_MIME_TYPE).data()).split(b",")
        nodes = [int(word) for word in words if word.isdigit()]
        # Ids mean nothing in another window, and files are the window's to open.
        source = event.source()
        ours = source is None or self.window().isAncestorOf(source)  # type: ignore[arg-type]
        if ours and nodes and all(map(self.project.has_node, nodes)):
            self.tool = ReuseTool(self, nodes)
            event.acceptProposedAction()
        else:
            event.ignore()

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        if self.tool:
            self.drive(self.tool, event.position().toPoint(), event.modifiers())
        event.setAccepted(self.tool is not None)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self.drop_tool()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.finish_tool()

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            figure = self.page_layout.figure_at(self.mapToScene(event.pos()))
            lines = figure_in_words(self, figure) if figure and not self.tool else []
            area = self.mapFromScene(figure.area).boundingRect() if figure else QRect()
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self.viewport(), area)
            return True
        return super().viewportEvent(event)

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        colours = self.colours
        overlay.paint_frames(painter, self.echoes, colours.selection, dashed=True)
        overlay.paint_frames(painter, list(filter(self.shows, self.chosen)), colours.selection)
        if self.tool:
            self.tool.paint(painter)
            fill = colours.bad if self.tool.refused else colours.line
            self._say(painter, self.tool.message, self._pointer + QPoint(0, 44), fill)
            return
        for gate in {self._hovered, self.current}:
            if gate and takes_inputs(gate) and not gate.folded:
                overlay.paint_handle(painter, gate, colours)
        focus = self.focus_area() or QRectF()
        under = self.mapFromScene(QPointF(focus.center().x(), focus.bottom())) + QPoint(0, 26)
        if self.refusal:
            self._say(painter, self.refusal, under, colours.bad)
        elif self.has_page and len(self.page_layout.figures) < 2:
            top = next(iter(self.page_layout.roots), None)
            if top is None or (takes_inputs(top) and not top.folded):
                text = _FIRST_STEPS if top else "This page is empty. Press G to add a top gate."
                room = QRectF(self.viewport().rect())
                overlay.paint_bubble(
                    painter, text, QPointF(under), room, colours.band, colours.muted
                )

    def _say(self, painter: QPainter, text: str, under: QPoint, fill: QColor) -> None:
        if text:
            room = QRectF(self.viewport().rect())
            overlay.paint_bubble(painter, text, QPointF(under), room, fill, self.colours.background)

    def _gate_with_foot_at(self, point: QPointF) -> Figure | None:
        """The gate whose handle, or tag of folded inputs, is at this point."""
        for figure in self.page_layout.within(QRectF(point, point)):
            area = fold_tag_area(figure) if figure.folded else overlay.handle_area(figure)
            if takes_inputs(figure) and area.contains(point):
                return figure
        return None

    def _hover(self, point: QPointF) -> None:
        at_foot = self._gate_with_foot_at(point)
        hovered = at_foot or self.page_layout.figure_at(point)
        shape = Qt.CursorShape.PointingHandCursor if at_foot else Qt.CursorShape.ArrowCursor
        self.viewport().setCursor(shape)
        if hovered is not self._hovered:
            self._hovered = hovered
            self.viewport().update()

    def _scroll_at_edge(self) -> None:
        inner = self.viewport().rect().adjusted(_EDGE, _EDGE, -_EDGE, -_EDGE)
        x, y = self._pointer.x(), self._pointer.y()
        step = QPointF(
            (x > inner.right()) - (x < inner.left()), (y > inner.bottom()) - (y < inner.top())
        )
        if self.tool and not step.isNull():
            self.framed = False
            self.pan_by(step * 14)
            self.drive(self.tool, self._pointer, self.tool.modifiers)

    def _announce(self) -> None:
        self._hovered = None
        words = figure_in_words(self, self.current) if self.current else ["Nothing is selected"]
        text = ". ".join(words)
        if text != self.accessibleDescription():
            self.setAccessibleDescription(text)
            if self.hasFocus() and QAccessible.isActive():
                QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(self, text))
