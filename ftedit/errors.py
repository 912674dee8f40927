"""The errors ftedit raises on purpose. Their text is written for the user."""


class FteditError(Exception):
    """Something the user can act on; shown as one message, without a traceback."""


class InputError(FteditError):
    """A file, an argument or a typed value that cannot be used."""

    def __init__(self, cause: str, file: str | None = None, place: str | None = None) -> None:
        """`place` reads as the user would look for it: "line 12", "row 4, column B"."""
        super().__init__(cause, file, place)
        self.cause = cause
        self.file = file
        self.place = place

    def __str__(self) -> str:
        where = ", ".join(part for part in (self.file, self.place) if part)
        return f"{where}: {self.cause}" if where else self.cause


class EditRefused(FteditError):
    """An edit that would break the model, such as a loop or a name already taken."""


class TooLarge(FteditError):
    """The work does not fit the node limit, the memory or the time budget."""


class Cancelled(FteditError):
    """The user, or a newer edit, stopped the work."""
