"""The two panels, each a list of pages. A page's code is loaded when it is first shown."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QFrame, QListWidget, QSplitter, QStackedWidget, QWidget

from ftedit.gui.pra import lazy
from ftedit.gui.shell import Shell
from ftedit.gui.widgets.live_view import LazyWidget


class PageEntry(NamedTuple):
    title: str
    command: str
    make: Callable[[Shell], QWidget]
    tip: str


class PanelEntry(NamedTuple):
    name: str
    pages: tuple[PageEntry, ...]


STUDIES = PanelEntry(
    "Studies",
    (
        PageEntry(
            "Over time",
            "Value over Time",
            lazy.time_study,
            "The top value through the mission, with its mean, peak and failure frequency",
        ),
        PageEntry(
            "Tornado",
            "Tornado Chart",
            lazy.tornado_study,
            "Which inputs move the top value most",
        ),
        PageEntry(
            "Sweep",
            "Sweep One Input",
            lazy.sweep_study,
            "The top value as one event or parameter runs through a range",
        ),
        PageEntry(
            "Uncertainty",
            "Uncertainty by Sampling",
            lazy.uncertainty_study,
            "The spread of the top value, from the distributions of the inputs",
        ),
        PageEntry(
            "Screening",
            "Common-Cause Screening",
            lazy.screening_study,
            "Cut sets whose events all share a tag",
        ),
        PageEntry(
            "Sequences",
            "Sequences and Consequences",
            lazy.sequences_page,
            "The end states of all event trees",
        ),
    ),
)
DATA = PanelEntry(
    "Data",
    (
        PageEntry(
            "Parameters",
            "Parameters",
            lazy.parameters_page,
            "Named numbers that several events share",
        ),
        PageEntry(
            "Common cause",
            "Common-Cause Groups",
            lazy.groups_page,
            "Events that one cause can fail together",
        ),
    ),
)


class PagedPanel(QSplitter):
    """A splitter, because a layout would let wrapped text ask for more height than the dock has."""

    def __init__(self, shell: Shell, panel: PanelEntry) -> None:
        super().__init__()
        self.setObjectName(panel.name)
        self._pages = {page.title: LazyWidget(partial(page.make, shell)) for page in panel.pages}
        self._list = QListWidget()
        self._list.setAccessibleName(panel.name)
        self._list.setFrameShape(QFrame.Shape.NoFrame)
        self._list.setSpacing(1)
        self.setHandleWidth(8)
        stack = QStackedWidget()
        for page in panel.pages:
            self._list.addItem(page.title)
            self._list.item(self._list.count() - 1).setToolTip(page.tip)
            stack.addWidget(self._pages[page.title])
        self._list.setFixedWidth(self._list.sizeHintForColumn(0) + 24)
        self._list.currentRowChanged.connect(stack.setCurrentIndex)
        self._list.setCurrentRow(0)
        self.addWidget(self._list)
        self.addWidget(stack)
        self.setChildrenCollapsible(False)
        self.setContentsMargins(4, 4, 4, 4)

    def turn_to(self, title: str) -> QWidget:
        self._list.setCurrentRow(list(self._pages).index(title))
        return self._pages[title].content


def show_page(shell: Shell, title: str) -> QWidget | None:
    """Bring a page of either panel forward, and return it."""
    panel = next(p for p in (STUDIES, DATA) if any(page.title == title for page in p.pages))
    shell.show_panel(panel.name)
    made = shell.main_window.findChild(PagedPanel, panel.name)
    return made.turn_to(title) if made else None
