from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from endurance import Estimator

Cells = list[Any]
Sheets = dict[str, list[Cells]]


# The number formats of the workbook.
HOURS = "[<1]0.0###;[<100]0.0#;#,##0.0"
DEGREES = "0.0"
FIGURE = "0.0000"
SMALL = "0.000000E+00"


class Formula(str):
    """Text that is written as a formula. All other text stays text."""


class Header(list[Any]):
    """A row that names the columns below it."""


@dataclass(frozen=True)
class Shown:
    """A number or a formula, with its number format."""

    value: Any
    number_format: str


def failure_time_row(stress: float, position: int | None, time_h: Any, status: str) -> Cells:
    return [stress, position, Shown(time_h, HOURS), status]


def estimate(estimator: str, rows: range, specimens: int) -> Formula:
    """Return the formula for a set's time to failure, from these rows of the failure times."""
    times = f"'Failure times'!C{rows.start}:C{rows.stop - 1}"
    if estimator == Estimator.MEDIAN:
        return Formula(
            f"=(SMALL({times},{(specimens + 1) // 2})+SMALL({times},{specimens // 2 + 1}))/2"
        )
    return Formula(f"={'GEOMEAN' if estimator == Estimator.LOG_MEAN else 'AVERAGE'}({times})")


def labelled(formulas: dict[str, tuple[str, str]]) -> Sequence[Cells]:
    """Return a row for each label, with its formula in its number format."""
    return [[label, Shown(Formula(text), shown)] for label, (text, shown) in formulas.items()]


FAILED = "failed"
CENSORED = "censored (not failed)"
