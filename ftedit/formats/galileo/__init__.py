"""Galileo (.dft) files of static fault trees, in and out."""

from ftedit.formats.galileo.reader import read
from ftedit.formats.galileo.writer import write

__all__ = ["read", "write"]
