"""Results go to standard output; warnings, errors and progress to standard error."""

import io
import json
import math
import os
import sys
import threading
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any

# A name must not be able to move the cursor or break a table's line.
_CONTROLS = dict.fromkeys([*range(0x20), *range(0x7F, 0xA0)], " ")


class _ProgressLine:
    """The last line of a terminal, which any other output wipes first."""

    def __init__(self) -> None:
        self.wanted = False
        self._width = 0
        self._lock = threading.Lock()

    def show(self, text: str) -> None:
        with self._lock:
            if self.wanted:
                print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
                self._width = len(text)

    def clear(self) -> None:
        with self._lock:
            if self._width:
                print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)
            self.wanted, self._width = False, 0


progress_line = _ProgressLine()


def prepare_streams() -> None:
    """A windowed build has no streams, and a legacy console cannot show every character."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def printable(text: str) -> str:
    return text.translate(_CONTROLS)


def say(text: str = "") -> None:
    progress_line.clear()
    print(printable(text))


def warn(text: str) -> None:
    complain(f"warning: {text}")


def complain(text: str, *more_lines: str) -> None:
    progress_line.clear()
    print(f"ftedit: {printable(text)}", *map(printable, more_lines), sep="\n", file=sys.stderr)


def print_json(content: Any) -> None:
    """Strict JSON: an infinite number is "inf", and NaN is null."""
    progress_line.clear()
    print(json.dumps(_strict(content), indent=2, allow_nan=False))


def print_table(
    headers: Sequence[str], rows: Iterable[Sequence[str]], flush_right: Sequence[bool] = ()
) -> None:
    lines = [[printable(cell) for cell in row] for row in (headers, *rows)]
    widths = [max(_width(line[i]) for line in lines) for i in range(len(headers))]
    lines.insert(1, ["-" * min(width, 60) for width in widths])
    for line in lines:
        cells = []
        for i, cell in enumerate(line):
            padding = " " * (widths[i] - _width(cell))
            cells.append(padding + cell if flush_right and flush_right[i] else cell + padding)
        say("  ".join(cells).rstrip())


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    spacing = [each for each in text if not unicodedata.combining(each)]
    return len(spacing) + sum(unicodedata.east_asian_width(each) in "WF" for each in spacing)


def _strict(content: Any) -> Any:
    if isinstance(content, float) and not math.isfinite(content):
        return None if math.isnan(content) else "inf" if content > 0 else "-inf"
    if isinstance(content, dict):
        return {key: _strict(value) for key, value in content.items()}
    if isinstance(content, list | tuple):
        return [_strict(value) for value in content]
    return content
