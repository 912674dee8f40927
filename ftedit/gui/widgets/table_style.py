"""More room beside the text of cells and headings than the Fusion style leaves."""

from functools import cache

from PySide6.QtWidgets import QApplication, QProxyStyle, QStyle, QStyleOption, QWidget

_MARGINS = {QStyle.PixelMetric.PM_FocusFrameHMargin: 4, QStyle.PixelMetric.PM_HeaderMargin: 5}


class _Roomy(QProxyStyle):
    def pixelMetric(
        self,
        metric: QStyle.PixelMetric,
        option: QStyleOption | None = None,
        widget: QWidget | None = None,
    ) -> int:
        return _MARGINS.get(metric) or super().pixelMetric(metric, option, widget)


@cache
def table_style() -> QStyle:
    """For tables alone: each call from Qt into Python costs time."""
    style = _Roomy("Fusion")
    style.setParent(QApplication.instance())
    return style
