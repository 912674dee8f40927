"""A table as CSV that Excel opens correctly, with every number at full precision."""

import csv
from pathlib import Path

from ftedit.formats.atomic import atomic_text
from ftedit.formats.numbers import number_text
from ftedit.formats.tables import protect_text
from ftedit.reports.table import Cell, Table, as_numbers, cell_text


def write_csv(path: Path, table: Table, *, semicolon: bool = False) -> None:
    """With `semicolon`, numbers take a decimal comma as well. Rows are written as they come."""

    def text(cell: Cell) -> str:
        if isinstance(cell, float):
            return number_text(cell).replace(".", ",") if semicolon else number_text(cell)
        return str(cell) if type(cell) is int else protect_text(cell_text(cell))

    table = as_numbers(table)
    # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    with atomic_text(path, "utf-8-sig") as stream:
        writer = csv.writer(stream, delimiter=";" if semicolon else ",")
        writer.writerow(map(text, table.headers))
        writer.writerows(map(text, row) for row in table.rows)
        if table.shortfall:
            writer.writerow([text(table.shortfall)] + [""] * (len(table.headers) - 1))
