"""Recognising a row of means or the like by its numbers, whatever it is called."""

import statistics
from collections.abc import Callable, Sequence

from endurance.files.proposal.shapes import rough_number
from endurance.files.sheets import Cell, cell_at, text_of

Measure = Callable[[list[float]], float]

_AVERAGES: tuple[Measure, ...] = (
    statistics.fmean,
    statistics.geometric_mean,
    statistics.stdev,
    statistics.pstdev,
    sum,
)
_PICKS: tuple[Measure, ...] = (statistics.median, min, max)


def is_summary_of(
    row: Sequence[Cell], above: Sequence[Sequence[Cell]], columns: Sequence[int], *, picks: bool
) -> bool:
    """Return whether one measure of the rows above gives a row's number in each of the columns.

    With `picks`, the least, the median and the greatest count too. One specimen may well have such
    a time, so that takes several columns.
    """
    pairs = []
    for n in columns:
        numbers = [
            x for cells in above if (x := rough_number(text_of(cell_at(cells, n)))) and x > 0
        ]
        if (own := rough_number(text_of(cell_at(row, n)))) and len(set(numbers)) > 2:
            pairs.append((own, numbers))
    measures = (*_AVERAGES, *(_PICKS if picks and len(pairs) > 1 else ()))
    return bool(pairs) and any(
        all(_rounds_to(measure(numbers), own) for own, numbers in pairs) for measure in measures
    )


def _rounds_to(exact: float, written: float) -> bool:
    return abs(exact - written) <= max(0.5 if written.is_integer() else 0.05, written / 2000)
