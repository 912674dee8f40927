"""What the editor remembers about its user, as opposed to a project."""

from PySide6.QtCore import QSettings

from ftedit.locations import state_folder


def preferences() -> QSettings:
    """Written back when the returned object is dropped."""
    return QSettings(str(state_folder() / "preferences.ini"), QSettings.Format.IniFormat)
