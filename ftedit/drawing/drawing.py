"""What every picture has in common, on the screen or in a file."""

import os
from typing import Protocol

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication


class Drawing(Protocol):
    """A finished picture. It touches no widget, so any one thread may make and paint it."""

    @property
    def title(self) -> str: ...

    @property
    def size(self) -> QSizeF:
        """With its margins, in units of 1/96 inch at natural size."""

    def paint(self, painter: QPainter, exposed: QRectF | None = None) -> None:
        """Paint from (0, 0) to `size`, without a background, leaving the painter as it was.

        A view gives the part that it shows as `exposed`; the rest, and detail too small to see, may
        then be left out. An export gives none, and gets everything.
        """


_application: list[QApplication] = []


def ensure_application() -> None:
    """Fonts need a Qt application. Start one that needs no display, unless one is running."""
    if QApplication.instance() is None:
        if os.name == "nt":  # without a display Qt does not look for the system's fonts
            fonts = os.path.expandvars(r"%WINDIR%\Fonts")
            os.environ.setdefault("QT_QPA_FONTDIR", fonts)
        _application.append(QApplication(["ftedit", "-platform", "offscreen"]))
