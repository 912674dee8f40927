"""Names, counts and phrases as they read in any message, table or drawing."""

import re
from collections.abc import Iterable, Sequence


def in_a_sentence(items: Sequence[str]) -> str:
    """A, B and C."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def listed(names: Iterable[str], most: int = 5) -> str:
    """“A”, “B” and “C”; past `most` names, “A”, “B” and 12 more."""
    return in_a_sentence(_cut_short([f"“{name}”" for name in names], most))


def listed_bare(names: Iterable[str], most: int = 5) -> str:
    """As `listed` without quotation marks. The count of the rest is one of the `most`."""
    items = list(names)
    return in_a_sentence(items if len(items) <= most else _cut_short(items, most - 1))


def with_commas(items: Sequence[str], most: int) -> str:
    """A, B, C; past `most` items, A, B and 12 more."""
    return ", ".join(items) if len(items) <= most else in_a_sentence(_cut_short(items, most))


def _cut_short(items: Sequence[str], most: int) -> Sequence[str]:
    return items if len(items) <= most else [*items[:most], f"{len(items) - most:,} more"]


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def sentence(phrase: str) -> str:
    phrase = phrase[:1].upper() + phrase[1:]
    return phrase if phrase.endswith((".", "?", "!")) or not phrase else f"{phrase}."


def natural_key(text: str) -> list[tuple[str, int, str]]:
    """Puts E2 before E10."""
    parts = re.findall(r"([^0-9]*)0*([0-9]*)", text.casefold())
    return [(letters, len(digits), digits) for letters, digits in parts]
