"""The temperatures at which an oven was meant to run, which are those of its sets."""

import statistics
from collections.abc import Sequence
from datetime import UTC, datetime

from django.db.models import Q

from ageing.ovens.models import Oven
from core import clock

FAR_K = 15
"""A log is doubted if its median lies this far from every set point."""

# Stays that are closer than this share of the period would not show as two.
_JOINED_SHARE = 1200


def set_points(oven: Oven, start_s: int, end_s: int) -> list[tuple[float, float, float]]:
    """List the temperature, start and end of each stay, and of each set run without times."""
    start, end = (datetime.fromtimestamp(each, UTC) for each in (start_s, end_s))
    stays = oven.stays.filter(
        Q(unloaded_at=None) | Q(unloaded_at__gte=start), loaded_at__lte=end, cancelled=False
    )
    sets = oven.sets.filter(
        Q(stopped_at=None) | Q(stopped_at__gte=start), created_at__lte=end, stays=None
    )
    periods = [
        *stays.values_list("specimen_set__temperature_c", "loaded_at", "unloaded_at"),
        *sets.values_list("temperature_c", "created_at", "stopped_at"),
    ]
    merged: list[tuple[float, float, float]] = []
    for set_point_c, first, last in sorted(periods, key=lambda each: each[:2]):
        first_s = max(first.timestamp(), start_s)
        last_s = min((last or clock.now()).timestamp(), end_s)
        if (
            merged
            and merged[-1][0] == set_point_c
            and first_s <= merged[-1][2] + (end_s - start_s) / _JOINED_SHARE
        ):
            _, first_s, earlier_end_s = merged.pop()
            last_s = max(last_s, earlier_end_s)
        merged.append((set_point_c, first_s, last_s))
    return merged


def missed_set_point(
    oven: Oven, readings: Sequence[tuple[int, float]]
) -> tuple[float, float] | None:
    """Return the log's median and the nearest set point, if they lie far apart.

    A log that meets none of the oven's stays, perhaps by a wrong date, is held against the sets
    that run there now.
    """
    if not readings:
        return None
    periods = set_points(oven, min(readings)[0], max(readings)[0])
    during = [(set_c, [c for at_s, c in readings if a <= at_s <= b]) for set_c, a, b in periods]
    if not any(values for _, values in during):
        running = oven.sets.filter(stopped_at=None).values_list("temperature_c", flat=True)
        during = [(set_c, [c for _, c in readings]) for set_c in running]
    pairs = [(statistics.median(values), set_c) for set_c, values in during if values]
    nearest = min(pairs, key=lambda pair: abs(pair[0] - pair[1]), default=None)
    return nearest if nearest and abs(nearest[0] - nearest[1]) > FAR_K else None
