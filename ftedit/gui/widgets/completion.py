"""Suggestions for a line of text as it is typed."""

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QCompleter, QLineEdit


def add_completion(field: QLineEdit, *, inline: bool = False) -> QStringListModel:
    """Returns the list to fill. Letter case is ignored; `inline` completes with no pop-up."""
    words = QStringListModel(field)
    completer = QCompleter(words, field)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    if inline:
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
    field.setCompleter(completer)
    return words
