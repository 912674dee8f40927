"""A failure rate or MTBF with its unit."""

from PySide6.QtWidgets import QComboBox

from ftedit.errors import InputError
from ftedit.gui.document import Document
from ftedit.gui.pra.fields.expression_field import ExpressionField
from ftedit.gui.widgets.text import describe
from ftedit.model.expressions import Expression, Operation
from ftedit.model.rates import UNIT_LABELS, from_per_hour, is_mtbf, to_per_hour
from ftedit.model.values import RateUnit


class RateFields:
    """A parameter or a distribution is in the chosen unit, as a number is."""

    def __init__(self, document: Document) -> None:
        self.number = ExpressionField(document, "Rate or MTBF")
        self.units = QComboBox()
        describe(self.units, "Unit", "A FIT is one failure in 10⁹ hours. A year is 8760 hours.")
        self.units.addItems(list(UNIT_LABELS.values()))
        self.units.currentTextChanged.connect(self._name_unit)
        self._name_unit()
        self._given: dict[tuple[Expression, RateUnit], Expression] = {}

    @property
    def unit(self) -> RateUnit:
        return list(UNIT_LABELS)[self.units.currentIndex()]

    def set_rate(self, rate: Expression | None, unit: RateUnit = RateUnit.PER_HOUR) -> None:
        shown = None if rate is None else _in_unit(rate, unit)
        if shown is None:
            shown, unit = rate, RateUnit.PER_HOUR
        self.units.setCurrentIndex(list(UNIT_LABELS).index(unit))
        self.number.set_expression(shown)
        # The way to another unit and back may cost the last digit.
        self._given = {} if rate is None or shown is None else {(shown, unit): rate}

    def rate(self) -> Expression:
        """Per hour."""
        entered = self.number.required()
        if (entered, self.unit) in self._given:
            return self._given[entered, self.unit]
        try:
            return _per_hour(entered, self.unit)
        except InputError as error:
            raise InputError(f"{self.number.accessibleName()}: {error.cause}.") from None

    def _name_unit(self) -> None:
        self.number.unit = self.units.currentText()


def _per_hour(entered: Expression, unit: RateUnit) -> Expression:
    if isinstance(entered, float):
        return to_per_hour(entered, unit)
    if unit is RateUnit.PER_HOUR:
        return entered
    hours = from_per_hour(1.0, unit)
    if not is_mtbf(unit):
        return Operation("div", (entered, hours))
    return Operation("div", (to_per_hour(1.0, unit), entered))


def _in_unit(rate: Expression, unit: RateUnit) -> Expression | None:
    """The inverse of `_per_hour`; None if the rate cannot be said in this unit."""
    if isinstance(rate, float):
        return None if rate <= 0 and is_mtbf(unit) else from_per_hour(rate, unit)
    arguments = rate.arguments if isinstance(rate, Operation) else ()
    return next((each for each in (rate, *arguments) if _gives(each, unit, rate)), None)


def _gives(entered: Expression, unit: RateUnit, rate: Expression) -> bool:
    return not isinstance(entered, float) and _per_hour(entered, unit) == rate
