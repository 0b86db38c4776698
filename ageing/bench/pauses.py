"""How long sets are usually out of their ovens between cycles, which a forecast's dates need."""

import statistics
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import cache
from typing import Any

from django.db.models import F, Q

from ageing.bench.working_time import WorkingTime
from ageing.measured.models import Measurement
from ageing.proof.models import Cycle
from ageing.studies.entries import TEST_TIME
from ageing.studies.models import Study
from ageing.studies.oven_time import tolerance_h
from core.queries import precompiled
from endurance import limits

LATEST_ENTRIES = 200
FEWEST_PAUSES = 5


def calendar_inputs(study: Study) -> dict[str, Any]:
    working_time = WorkingTime.get()
    pause_h = working_time.hours.pause_h
    return {
        "pause_h": (recorded_pause_h() or 0) if pause_h is None else pause_h,
        "next_working_time": working_time.next_from,
    }


def recorded_pause_h() -> float | None:
    """Return the median pause before the laboratory's latest entries, in whole hours.

    The median leaves out weekends and holidays, which the working hours account for.
    """
    pauses_h = [*_pauses_h(Cycle, "hours"), *_pauses_h(Measurement, "time_h", cumulative=True)]
    return max(round(statistics.median(pauses_h)), 0) if len(pauses_h) >= FEWEST_PAUSES else None


def _pauses_h(
    model: type[Cycle | Measurement], hours_field: str, *, cumulative: bool = False
) -> Iterator[float]:
    """Yield the time between each two successive tests of a set, less its hours in the oven."""
    rows = _latest_entries(model, hours_field)()
    entries = {(set_id, number): (hours, at) for set_id, number, hours, at in rows}
    for (set_id, number), (hours, at) in entries.items():
        if before := entries.get((set_id, number - 1)):
            cycle_h = hours - before[0] if cumulative else hours
            pause_h = (at - before[1]) / timedelta(hours=1) - cycle_h
            # Entries that were typed in one sitting, or after a long stop, tell nothing.
            if -tolerance_h(cycle_h) <= pause_h <= limits.PAUSE_HOURS.high:
                yield pause_h


@cache
def _latest_entries(model: type[Cycle | Measurement], hours_field: str) -> Callable[[], list[Any]]:
    # An import without dates would crowd out the entries that have real times.
    is_dated = Q(tested_at__isnull=False) | Q(
        recorded_at__gt=F("specimen_set__created_at") + timedelta(hours=1)
    )
    latest = model.objects.filter(is_dated, struck_out=False).order_by("-pk")[:LATEST_ENTRIES]
    return precompiled(lambda: latest.values_list("specimen_set", "number", hours_field, TEST_TIME))
