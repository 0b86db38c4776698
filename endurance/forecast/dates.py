"""The dates on which sets reach further hours, with the laboratory's pauses and closed days."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, timedelta

import numpy as np

from endurance.arrays import Array
from endurance.forecast.inputs import ForecastInputs
from endurance.lives import AgedSet

_HORIZON_H = 100 * 8766
# Later cycles are taken to last as long as these did on average.
_MOST_DATED_CYCLES = 60


def end_times_s(specimen_set: AgedSet, further_h: Array, inputs: ForecastInputs) -> Array | None:
    """Return when a set has each of these further hours, in seconds since 1970.

    Each cycle keeps its planned length. Its test waits for working time, and the next cycle for the
    usual pause and working time again. A set that is not running has no dates.
    """
    start, cycle_h = specimen_set.in_oven_since, specimen_set.planned_cycle_h
    if start is None:
        return None
    if not cycle_h:
        return start.timestamp() + 3600 * further_h
    cycles = further_h / cycle_h
    dated = int(min(np.ceil(cycles.max()), _MOST_DATED_CYCLES, _HORIZON_H / cycle_h)) or 1
    # In UTC, since an oven's hours do not change with the clocks.
    tests = [start.astimezone(UTC)]
    for number in range(dated):
        loaded = tests[-1]
        if number or specimen_set.awaits_loading:
            loaded = _working_time(loaded, inputs.pause_h, inputs)
        tests.append(_working_time(loaded, cycle_h, inputs))
    times_s = np.array([each.timestamp() for each in tests])
    beyond_s = np.maximum(cycles - dated, 0) * (times_s[-1] - times_s[0]) / dated
    return np.asarray(np.interp(cycles, np.arange(dated + 1), times_s) + beyond_s)


def date_of(time_s: float, sets: Sequence[AgedSet]) -> date | None:
    """Return a time's date where the sets are, or None if it is over a century away."""
    start = next(each.in_oven_since for each in sets if each.in_oven_since)
    if time_s - start.timestamp() >= 3600 * _HORIZON_H:
        return None
    return datetime.fromtimestamp(time_s, start.tzinfo).date()


def _working_time(start: datetime, after_h: float, inputs: ForecastInputs) -> datetime:
    due = start + timedelta(hours=after_h)
    return inputs.next_working_time(due).astimezone(UTC) if inputs.next_working_time else due
