"""The Open-PSA Model Exchange Format, in and out."""

from ftedit.formats.openpsa.reader import read
from ftedit.formats.openpsa.writer import write

__all__ = ["read", "write"]
