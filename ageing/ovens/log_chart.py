"""An oven's readings as a graph that keeps every peak, however long the period."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

import numpy as np
from django.db.models import F, Max, Min
from django.utils import timezone

from ageing.ovens.models import Oven
from ageing.ovens.set_points import set_points
from endurance.exposure import longest_wait_s, usual_intervals_s
from endurance.profiles.editions import WIRE_1987
from presentation import colours
from presentation.charts.chart import Axis, Chart, Marker, Series, style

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
    return Chart(
        title="Temperature log",
        x=Axis("Date", scale="date"),
        y=Axis("Temperature, °C"),
        series=[
            _tolerance_band([oven], start_s, end_s),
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


def channels_chart(
    channels: Sequence[tuple[str, Sequence[tuple[int, float]]]], ovens: Iterable[Oven]
) -> Chart | None:
    """Return the plot of a file's channels, by their names, before any is stored."""
    times_s = [at_s for _, readings in channels for at_s, _ in readings]
    if not times_s:
        return None
    band = _tolerance_band(ovens, min(times_s), max(times_s))
    # The steps of a long log's sample are no gaps.
    width_s = (max(times_s) - min(times_s)) // 200
    lines = [
        Series(
            key=f"channel-{n}",
            name=name[:40],
            points=list(_line_points([(s, s, c, c) for s, c in sorted(readings)], width_s)),
            line="solid" if n < len(colours.COOL_TO_HOT) else "dot",
            width=1.5,
            marker=style(n)["marker"] if len(readings) < 60 else None,
            size=5,
            colour=style(n)["colour"],
        )
        for n, (name, readings) in enumerate(channels)
        if readings
    ]
    return Chart(
        title="Temperature log",
        x=Axis("Date", scale="date"),
        y=Axis("Temperature, °C"),
        series=[band, *lines] if band.points else lines,
    )


def _tolerance_band(ovens: Iterable[Oven], start_s: int, end_s: int) -> Series:
    periods = (each for oven in ovens for each in set_points(oven, start_s, end_s))
    return Series(
        key="band",
        name=f"Set point ± {WIRE_1987.oven_tolerance_k} °C",
        points=[corner for each in periods for corner in _tolerance_box(*each)],
        area=True,
        colour=colours.GOOD,
    )


def _line_points(buckets: list[Any], width_s: int) -> Iterator[tuple[str, Any]]:
    waits_s = np.array([later[0] - earlier[1] for earlier, later in pairwise(buckets)], float)
    limits_s = longest_wait_s(usual_intervals_s(waits_s))
    previous_s = buckets[0][0]
    for (first_s, last_s, low_c, high_c), longest_s in zip(buckets, limits_s, strict=False):
        if first_s - previous_s > max(width_s, longest_s):
            # A point without a value breaks the line.
            yield _axis_time(previous_s), None
        yield _axis_time(first_s), low_c
        if last_s != first_s:
            yield _axis_time(last_s), high_c
        previous_s = last_s


def _tolerance_box(set_point_c: float, first_s: float, last_s: float) -> list[tuple[str, Any]]:
    left = _axis_time(first_s)
    right = _axis_time(last_s)
    low = set_point_c - WIRE_1987.oven_tolerance_k
    high = set_point_c + WIRE_1987.oven_tolerance_k
    return [(left, low), (right, low), (right, high), (left, high), (left, None)]


def _axis_time(seconds: float) -> str:
    return f"{timezone.localtime(datetime.fromtimestamp(seconds, UTC)):%Y-%m-%d %H:%M:%S}"
