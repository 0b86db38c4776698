from collections.abc import Sequence
from typing import Any

from endurance import Estimator

Cells = list[Any]
Sheets = dict[str, list[Cells]]


class Formula(str):
    """Text that is written as a formula. All other text stays text."""


def estimate(estimator: str, rows: range, specimens: int) -> Formula:
    """Return the formula for a set's time to failure, from these rows of the failure times."""
    times = f"'Failure times'!C{rows.start}:C{rows.stop - 1}"
    if estimator == Estimator.MEDIAN:
        return Formula(
            f"=(SMALL({times},{(specimens + 1) // 2})+SMALL({times},{specimens // 2 + 1}))/2"
        )
    return Formula(f"={'GEOMEAN' if estimator == Estimator.LOG_MEAN else 'AVERAGE'}({times})")


def labelled(formulas: dict[str, str]) -> Sequence[Cells]:
    return [[label, Formula(formula)] for label, formula in formulas.items()]
