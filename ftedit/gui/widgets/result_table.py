"""Shows a table of `ftedit.reports`, sortable, so that a panel and its export are one table."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ftedit.gui.widgets.table import Column, RowsModel, TableView, natural_key
from ftedit.reports.table import Cell, Table, cell_text, numeric_columns
from ftedit.results.outcome import Outcome

_MEASURED_ROWS = 100
_WIDEST = 320


class ResultTable(TableView):
    def __init__(self, name: str) -> None:
        self.rows: RowsModel[Sequence[Cell]] = RowsModel([])
        super().__init__(name, self.rows)
        self.table: Table | None = None
        self.horizontalHeader().setStretchLastSection(False)
        self.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)

    def show_table(self, table: Table) -> None:
        """Its rows must be a list. The same table again keeps its scroll position and sorting."""
        rows = list(table.rows)
        numeric = numeric_columns(rows, len(table.headers))
        same = self.table is not None and self.table.headers == table.headers
        self.table, place = table, self.verticalScrollBar().value() if same else 0
        self.rows.beginResetModel()
        self.rows.columns = [_column(i, title, numeric[i]) for i, title in enumerate(table.headers)]
        self.rows.rows = []
        self.rows.endResetModel()
        self.rows.set_rows(rows)
        if not same:
            self.sortByColumn(-1, self.horizontalHeader().sortIndicatorOrder())
        self.resizeColumnsToContents()
        for i in range(len(table.headers)):
            self.setColumnWidth(i, min(self.columnWidth(i) + 4, _WIDEST))
        self.verticalScrollBar().setValue(place)


def _column(index: int, title: str, numeric: bool) -> Column[Sequence[Cell]]:
    def key(row: Sequence[Cell]) -> Any:
        cell = row[index]
        if not numeric:
            return natural_key(cell_text(cell))
        if isinstance(cell, Outcome):
            # A float key is also what gets copied, and an interval must be copied as its text.
            return Fraction(cell.upper) if cell.probability is None else cell.probability
        return cell if isinstance(cell, int | float) else None

    return Column(str(title), lambda row: cell_text(row[index]), key, numeric)
