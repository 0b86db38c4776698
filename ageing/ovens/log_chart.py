"""An oven's readings as a graph that keeps every peak, however long the period."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

from django.db.models import F, Max, Min, Q
from django.utils import timezone

from ageing.ovens.models import Oven
from core import clock
from endurance.exposure import GAP_INTERVALS, SHORTEST_GAP_S
from endurance.profiles.editions import WIRE_1987
from presentation import colours
from presentation.charts.chart import Axis, Chart, Marker, Series

BUCKETS = 1200


def log_chart(oven: Oven, start_s: int, end_s: int) -> Chart | None:
    width_s = math.ceil((end_s - start_s + 1) / BUCKETS)
    buckets = list(
        oven.readings.filter(at_s__range=(start_s, end_s))
        .values(bucket=(F("at_s") - start_s) / width_s)
        .annotate(
            first=Min("at_s"), last=Max("at_s"), low=Min("temperature_c"), high=Max("temperature_c")
        )
        .order_by("bucket")
        .values_list("first", "last", "low", "high")
    )
    if not buckets:
        return None
    points = list(_line_points(buckets, width_s))
    band = [
        corner for each in _set_points(oven, start_s, end_s) for corner in _tolerance_box(*each)
    ]
    return Chart(
        title="Temperature log",
        x=Axis("Date", scale="date"),
        y=Axis("Temperature, °C"),
        series=[
            Series(
                key="band",
                name=f"Set point ± {WIRE_1987.oven_tolerance_k} °C",
                points=band,
                area=True,
                colour=colours.GOOD,
            ),
            Series(
                key="readings",
                name="Readings",
                points=points,
                line="solid",
                width=1,
                marker=Marker.CIRCLE,
                size=2.5,
                colour=colours.ACCENT,
                hover=[f"{x[:16]}: {c} °C" for x, c in points],
            ),
        ],
        corners=[(_axis_time(start_s), buckets[0][2]), (_axis_time(end_s), buckets[0][2])],
    )


def _line_points(buckets: list[Any], width_s: int) -> Iterator[tuple[str, Any]]:
    steps_s = sorted(later[0] - earlier[1] for earlier, later in pairwise(buckets))
    median_step_s = steps_s[len(steps_s) // 2] if steps_s else 0
    longest_s = max(SHORTEST_GAP_S, width_s, GAP_INTERVALS * median_step_s)
    previous_s = buckets[0][0]
    for first_s, last_s, low_c, high_c in buckets:
        if first_s - previous_s > longest_s:
            # A point without a value breaks the line.
            yield _axis_time(previous_s), None
        yield _axis_time(first_s), low_c
        if last_s != first_s:
            yield _axis_time(last_s), high_c
        previous_s = last_s


def _set_points(oven: Oven, start_s: int, end_s: int) -> list[tuple[float, float, float]]:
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
            and first_s <= merged[-1][2] + (end_s - start_s) / BUCKETS
        ):
            _, first_s, earlier_end_s = merged.pop()
            last_s = max(last_s, earlier_end_s)
        merged.append((set_point_c, first_s, last_s))
    return merged


def _tolerance_box(set_point_c: float, first_s: float, last_s: float) -> list[tuple[str, Any]]:
    left = _axis_time(first_s)
    right = _axis_time(last_s)
    low = set_point_c - WIRE_1987.oven_tolerance_k
    high = set_point_c + WIRE_1987.oven_tolerance_k
    return [(left, low), (right, low), (right, high), (left, high), (left, None)]


def _axis_time(seconds: float) -> str:
    return f"{timezone.localtime(datetime.fromtimestamp(seconds, UTC)):%Y-%m-%d %H:%M:%S}"
