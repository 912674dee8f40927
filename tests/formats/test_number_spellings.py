import pytest
from hypothesis import given
from hypothesis import strategies as st

from ftedit.errors import InputError
from ftedit.formats.numbers import StoredNumber, decimal_mark, number_text, parse_number

SPELLINGS = {
    "0.5": 0.5,
    "0,5": 0.5,
    ".5": 0.5,
    "5.": 5,
    " +2 ": 2,
    "−1,5": -1.5,
    "0,001": 0.001,
    "1,5E-03": 0.0015,
    "1.5d-3": 0.0015,
    "1,500E-03": 0.0015,
    "2×10^-3": 0.002,
    "10⁻⁴": 1e-4,
    "2·10²": 200,
    "0.5%": 0.005,
    "0,07 %": 0.0007,
    "2‰": 0.002,
    "3 ppm": 3e-6,
    "1/1000": 0.001,
    "1 234,5": 1234.5,
    "1,234.5": 1234.5,
    "1.234,5": 1234.5,
    "1'234": 1234,
    "1,000,000": 1e6,
    "8\u202f760": 8760,
    "1.234": 1.234,
    "۰٫۲۵": 0.25,
    "０．５": 0.5,
    "'0.5": 0.5,
}


@pytest.mark.parametrize(("text", "number"), SPELLINGS.items())
def test_spellings(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text",
    ["", "abc", "NaN", "-inf", "1e999", "1e-999", "1_0", "1.2.3", "1 2", "0x10", ".", "1/0", "1-3"],
)
def test_what_is_no_finite_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_a_mark_before_three_digits_needs_its_context():
    with pytest.raises(InputError, match=r"could mean 8760 or 8\.76"):
        parse_number("8,760")
    with pytest.raises(InputError, match="could mean"):
        parse_number("8.760", decimal="either")
    assert parse_number("8,760", decimal=".") == parse_number("8.760", decimal=",") == 8760
    assert parse_number("8,760", decimal=",") == 8.76
    assert parse_number("1,000", fraction=True) == 1
    assert parse_number(StoredNumber("1.234"), decimal=",") == 1.234


def test_only_cells_beyond_doubt_show_the_decimal_mark():
    assert decimal_mark(["8.760", "12", "text, too"]) is None
    assert decimal_mark(["8.760", "0,25"]) == ","
    assert decimal_mark(["1,234.5"]) == "."
    assert decimal_mark(["0.5", "0,5"]) == "either"


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_number_reads_back(number):
    assert parse_number(number_text(number)) == number
