"""The Open-PSA Model Exchange Format, in and out."""

from ftedit.formats.openpsa.reader import read

__all__ = ["read"]
