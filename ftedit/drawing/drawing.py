"""What every picture has in common, on the screen or in a file."""

from typing import Protocol

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter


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
