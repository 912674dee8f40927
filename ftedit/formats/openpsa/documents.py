"""The XML files of one model: parsed safely, with their includes, and able to name a place."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote

from lxml import etree

from ftedit.errors import InputError
from ftedit.formats import limits
from ftedit.formats.loaded import refuse_early
from ftedit.formats.text import decode, line_at, read_bytes

Xml: TypeAlias = etree._Element

_XINCLUDE = "{http://www.w3.org/2001/XInclude}include"
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)""")
_NOT_ANALYSED = {
    "define-substitution": "substitutions",
    "define-alignment": "alignments and their phases",
    "define-extern-library": "external libraries",
    "define-extern-function": "external functions",
    "extern-function": "external functions",
    "set-gate": "gates that change along a sequence",
    "set-basic-event": "values that change along a sequence",
    "set-parameter": "parameters that change along a sequence",
}
_ROOTS = ("opsa-mef", "open-psa")  # XFTA writes the second


class Documents:
    def __init__(self, paths: list[str]) -> None:
        self.warnings: list[str] = []
        self._files: dict[Xml, str] = {}  # by root element
        self._folders: dict[Xml, Path] = {}  # where each may include from
        self._read: set[Path] = set()
        self._bytes = 0
        self.roots = [self._parse(path, Path(path).resolve().parent) for path in paths]
        for root in self.roots:
            if root.tag not in _ROOTS:
                cause = (
                    f"this is not an Open-PSA model: it starts with <{root.tag}>, not <opsa-mef>"
                )
                raise self.error(cause, root)

    def error(self, cause: str, element: Xml) -> InputError:
        return InputError(cause, self._files[_root(element)], f"line {element.sourceline}")

    def place(self, element: Xml) -> str:
        return f"{self._files[_root(element)]}, line {element.sourceline}"

    def unsupported(self, element: Xml) -> InputError:
        if what := _NOT_ANALYSED.get(element.tag):
            return self.error(
                f"<{element.tag}> is not supported: ftedit does not analyse {what}", element
            )
        parent = element.getparent()
        within = "" if parent is None else f" in <{parent.tag}>"
        return self.error(f"<{element.tag}> is not supported{within}", element)

    def required(self, element: Xml, attribute: str = "name") -> str:
        if value := element.get(attribute, "").strip():
            return value
        raise self.error(f"<{element.tag}> needs the attribute “{attribute}”", element)

    def only_child(self, element: Xml, what: str) -> Xml:
        content = self.content(element)
        if len(content) != 1:
            name = f" “{element.get('name')}”" if element.get("name") else ""
            cause = f"<{element.tag}>{name} needs exactly one {what}, and has {len(content)}"
            raise self.error(cause, element)
        return content[0]

    def content(self, element: Xml) -> list[Xml]:
        """The children, but for the label and attributes."""
        if element.text and element.text.strip():
            cause = f"<{element.tag}> holds the text “{element.text.strip()[:40]}”, not an element"
            raise self.error(cause, element)
        return [child for child in element if child.tag not in ("label", "attributes")]

    def definitions(self, container: Xml) -> Iterator[Xml]:
        """The content of a container, with that of included files in place of each include."""
        pending = self.content(container)[::-1]
        while pending:
            child = pending.pop()
            if child.tag not in ("include", _XINCLUDE):
                yield child
            elif (root := self._included(child)) is not None:
                pending += self.content(root)[::-1] if root.tag in _ROOTS else [root]

    def _included(self, directive: Xml) -> Xml | None:
        plain = directive.tag == "include"
        name = self.required(directive, "file" if plain else "href")
        pointer = directive.get("xpointer", "xpointer(/opsa-mef/*)")
        if pointer != "xpointer(/opsa-mef/*)" or directive.get("parse", "xml") != "xml":
            raise self.error("only a whole XML file can be included", directive)
        folder = self._folders[_root(directive)]
        relative = (name if plain else unquote(name)).replace("\\", "/")
        path = Path(self._files[_root(directive)]).parent / relative
        # Merely resolving a network path would reach for the network.
        remote = re.match(r"//|\w{2,}:", relative) or "\0" in relative
        try:
            inside = not remote and path.resolve().is_relative_to(folder)
            found = inside and path.is_file()
        except (OSError, RuntimeError):  # a name too long, or links in a circle
            inside, found = True, False
        if not inside:
            cause = f"“{name}” lies outside the model's own folder, so it is not included"
            raise self.error(cause, directive)
        if not found:
            raise self.error(f"the included file “{name}” does not exist", directive)
        if path.resolve() in self._read:
            return None
        if len(self._read) > limits.INCLUDED_FILES:
            cause = f"more files are included than the limit of {limits.INCLUDED_FILES:,}"
            raise self.error(cause, directive)
        return self._parse(str(path), folder)

    def _parse(self, path: str, folder: Path) -> Xml:
        data = read_bytes(path, limits.MODEL_BYTES)
        self._bytes += len(data)
        if self._bytes > limits.MODEL_BYTES:
            limit = limits.MODEL_BYTES // limits.MEGABYTE
            raise InputError(f"the model's files together pass the limit of {limit} MB", path)
        declared = _ENCODING.match(data)
        encoding = declared[1].decode().lower() if declared else "utf-8"
        # Files that say Latin-1 are as a rule in the Windows page that extends it.
        encoding = "cp1252" if encoding in ("iso-8859-1", "latin1") else encoding
        text, _, warnings = decode(data, path, None if encoding.startswith("utf") else encoding)
        self.warnings += warnings
        refuse_early(text, "<define-", path)
        root = _parse_text(text, path)
        self._files[root], self._folders[root] = path, folder
        self._read.add(Path(path).resolve())
        return root


def _root(element: Xml) -> Xml:
    return element.getroottree().getroot()


def _parse_text(text: str, path: str) -> Xml:
    if not text.strip():
        raise InputError("the file is empty", path)
    # The text is decoded already, so what the declaration says of its encoding no longer holds.
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
        huge_tree=True,
    )
    if "<!ENTITY" in text:
        cause = "the file declares an XML entity; entities are never expanded"
        raise InputError(cause, path, line_at(text, text.index("<!ENTITY")))
    try:
        root = etree.fromstring(text.encode("utf-8", "replace"), parser)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", str(error.msg)).strip()
        if "depth" in cause:
            cause = "it is nested too deeply"
        raise InputError(f"the XML is malformed: {cause}", path, f"line {error.lineno}") from error
    for entry in parser.error_log:
        if "ENTITY" in entry.type_name:
            cause = f"{entry.message.strip()}; entities are never expanded"
            raise InputError(cause, path, f"line {entry.line}")
    if root.tag.startswith("{"):
        namespace = root.tag[: root.tag.index("}") + 1]
        for element in root.iter():
            element.tag = element.tag.removeprefix(namespace)
    return root
