from decimal import Decimal

import pytest

from endurance import DataError
from endurance.numbers import parse_number


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("24,5", "24.5"),
        (" 24.5 ", "24.5"),
        ("0,075", "0.075"),
        ("1.176", "1.176"),
        ("1 176", "1176"),
        ("1,176.5", "1176.5"),
        ("1.176,5", "1176.5"),
        ("1176,000", "1176"),
        ("1e3", "1000"),
        ("−5", "-5"),
    ],
)
def test_numbers_are_read_as_meant(typed, meant):
    assert parse_number(typed) == Decimal(meant)


def test_a_comma_that_could_group_thousands_is_asked_about():
    with pytest.raises(DataError, match=r"mean 1176 or 1\.176"):
        parse_number("1,176")


@pytest.mark.parametrize("typed", ["", "nan", "inf", "1e999", "1_000", "12 h", "1,2,3", "٣"])
def test_anything_else_is_refused(typed):
    with pytest.raises(DataError, match="is not a number"):
        parse_number(typed)
