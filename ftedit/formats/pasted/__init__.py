"""Trees typed as text: an indented outline, or equations."""

from ftedit.errors import InputError
from ftedit.formats.pasted.builder import TreeBuilder
from ftedit.formats.pasted.equations import is_equations, read_equations
from ftedit.formats.pasted.outline import read_outline
from ftedit.formats.text import unify_lines
from ftedit.model.project import Project

__all__ = ["parse_tree_text"]


def parse_tree_text(text: str, into: Project | None = None) -> Project:
    """A fragment whose first page lists its tops. Raises `InputError`, naming the line.

    Names that have to be made up avoid those of `into`, so a name that both have was typed.
    """
    text = unify_lines(text).lstrip("\ufeff")
    if not text.strip():
        raise InputError("there is no text to make a tree of")
    builder = TreeBuilder(into or Project())
    (read_equations if is_equations(text) else read_outline)(text, builder)
    return builder.finish()
