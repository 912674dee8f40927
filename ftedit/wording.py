"""Names, counts and phrases as they read in any message, table or drawing."""

import re
from collections.abc import Iterable


def listed(names: Iterable[str], most: int = 5) -> str:
    """“A”, “B” and 12 more."""
    return listed_bare((f"“{name}”" for name in names), most)


def listed_bare(items: Iterable[str], most: int = 5) -> str:
    """A, B and 12 more."""
    shown = list(items)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def sentence(phrase: str) -> str:
    phrase = phrase[:1].upper() + phrase[1:]
    return phrase if phrase.endswith((".", "?", "!")) or not phrase else f"{phrase}."


def natural_key(text: str) -> list[tuple[str, int, str]]:
    """Puts E2 before E10."""
    parts = re.findall(r"([^0-9]*)0*([0-9]*)", text.casefold())
    return [(letters, len(digits), digits) for letters, digits in parts]
