import math

import pytest

from ftedit.results.numbers import format_number, format_probability


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.1, "0.1"),
        (0.1 + 0.009, "0.109"),
        (0.10901, "0.1090"),
        (8760, "8760"),
        (100.0, "100"),
        (1072.806, "1073"),
        (9999.7, "1.000e4"),
        (9.3298e-4, "9.330e-4"),
        (9.99996e-4, "0.001000"),
        (2e-20, "2e-20"),
        (1.00004, "1.000"),
        (-0.25, "-0.25"),
        (0.0, "0"),
        (math.inf, "∞"),
        (math.nan, "undefined"),
    ],
)
def test_four_significant_digits(number, text):
    assert format_number(number) == text


@pytest.mark.parametrize(
    ("probability", "complement", "text"),
    [
        (1.0, None, "1"),
        (0.9999, None, "0.9999"),
        (0.99996, None, "0.99996"),
        (0.999985, None, "0.999985"),
        (0.99999984, 1.6e-7, "0.99999984"),
        (1.0, 2e-20, "1 − 2e-20"),
        (5e-324, None, "4.941e-324"),
    ],
)
def test_a_probability_is_never_a_false_one_or_zero(probability, complement, text):
    assert format_probability(probability, complement) == text
