"""Starting the editor."""

import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from ftedit import __version__
from ftedit.gui import theme
from ftedit.gui.window.main_window import open_window
from ftedit.locations import resource_path


def run(paths: Sequence[str | Path] = ()) -> int:
    """Show the editor, with these files as one model, until its last window closes."""
    application = prepare_application()
    # Ctrl+C in the terminal ends the editor; the next start offers back any unsaved work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = open_window()
    return application.exec()


def prepare_application() -> QApplication:
    application = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(application, QApplication)
    application.setApplicationName("ftedit")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("ftedit")
    application.setWindowIcon(QIcon(str(resource_path("icons", "ftedit.svg"))))
    theme.install()
    return application
