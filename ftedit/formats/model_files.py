"""Opening and saving a model in the format that its file name asks for."""

import os
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple, Protocol

from ftedit.errors import InputError
from ftedit.formats.atomic import atomic_write
from ftedit.formats.loaded import Loaded
from ftedit.formats.text import AnyPath
from ftedit.model.project import Project


class Codec(Protocol):
    """What the module of a format offers."""

    def read(self, paths: list[str]) -> Loaded: ...

    def write(self, project: Project) -> tuple[bytes, list[str]]: ...


class ModelFormat(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    codec: Callable[[], Codec]  # imports it, so that start-up does not pay for every format


def _ftree() -> Codec:
    from ftedit.formats import ftree

    return ftree


def _openpsa() -> Codec:
    from ftedit.formats import openpsa

    return openpsa


def _galileo() -> Codec:
    from ftedit.formats import galileo

    return galileo


MODEL_FORMATS = (
    ModelFormat("ftedit project", (".ftree",), _ftree),
    ModelFormat("Open-PSA model", (".xml", ".opsa"), _openpsa),
    ModelFormat("Galileo fault tree", (".dft",), _galileo),
)
MODEL_EXTENSIONS = tuple(extension for each in MODEL_FORMATS for extension in each.extensions)


def load(paths: AnyPath | Iterable[AnyPath]) -> Project:
    """Read a model from one file, or from several that form one.

    Raises `InputError` for a file that cannot be used. Doubts go to Python's `warnings`.
    """
    project, doubts = load_with_warnings(paths)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=2)
    return project


def load_with_warnings(paths: AnyPath | Iterable[AnyPath]) -> Loaded:
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    names = list({os.path.realpath(path): os.fspath(path) for path in given}.values())
    if not names:
        raise InputError("no file was given")
    first = _format_of(names[0])
    for name in names[1:]:
        if _format_of(name) != first:
            cause = f"the files of one model must have one format, and {names[0]} has another"
            raise InputError(cause, name)
    return first.codec().read(names)


def save(project: Project, path: AnyPath) -> list[str]:
    """Write the model whole or not at all. Returns what the format cannot hold, as sentences."""
    codec = _format_of(os.fspath(path)).codec()
    try:
        data, doubts = codec.write(project)
    except InputError as error:
        raise InputError(f"cannot be written: {error.cause}", os.fspath(path)) from error
    with atomic_write(path) as stream:
        stream.write(data)
    return doubts


def _format_of(name: str) -> ModelFormat:
    extension = Path(name).suffix.lower()
    for each in MODEL_FORMATS:
        if extension in each.extensions:
            return each
    if Path(name).is_dir():
        raise InputError("this is a folder, not a file", name)
    known = ", ".join(f"{each.extensions[0]} ({each.name})" for each in MODEL_FORMATS)
    raise InputError(f"the name of a model file must end in one of {known}", name)
