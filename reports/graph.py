"""What the thermal endurance graph shows, apart from the library that draws it."""

import math
from dataclasses import dataclass
from typing import Any

from endurance.evaluation import Document
from endurance.line import KELVIN_OFFSET, Line, Point, reciprocal_kelvin
from endurance.wire.set_rules import MIN_LIFE_H
from endurance.wire.study_rules import LOWEST_LIFE_OVER_H
from endurance.wording import hours
from reports.summary import Headline, headline

X_TITLE = "Temperature, °C (reciprocal kelvin scale)"
Y_TITLE = "Time, h (logarithmic scale)"


def x_of(temperature_c: float) -> float:
    """Negative, so that hotter lies to the right on an ordinary axis."""
    return -1000 * reciprocal_kelvin(temperature_c)


@dataclass(frozen=True)
class Mark:
    """A time drawn across the graph, labelled on the side that the line keeps clear of."""

    hours: float
    text: str
    at_left: bool = False


@dataclass(frozen=True, kw_only=True)
class EnduranceGraph:
    headline: Headline
    failures: list[Point]
    times_to_failure: list[Point]
    lower_bounds: list[Point]
    excluded: list[Point]
    line: list[Point]
    index: Point | None
    marks: list[Mark]
    corners: tuple[Point, Point]
    ticks_c: list[int]
    ticks_h: list[float]


def endurance_graph(document: Document) -> EnduranceGraph:
    sets, ti, index_h = document["sets"], document["ti"], document["index_h"]
    failures = [(s["temperature_c"], f["time_h"]) for s in sets for f in s["failures"]]
    times = _points(sets, "time_to_failure_h")
    bounds = _points(sets, "time_at_least_h")
    excluded = _points(document["excluded_sets"], "time_to_failure_h")
    index = None if ti is None else (ti, index_h)
    line = _line(document, [*times, *filter(None, [index])])
    marks = [
        Mark(MIN_LIFE_H, f"{hours(MIN_LIFE_H)}: limit for every set", at_left=True),
        Mark(LOWEST_LIFE_OVER_H, f"{hours(LOWEST_LIFE_OVER_H)}: limit for the coolest set"),
        Mark(index_h, f"{hours(index_h)}: the index"),
    ]
    shown = [*failures, *times, *bounds, *excluded, *line]
    all_c = [c for c, _ in shown] + [s["temperature_c"] for s in sets] or [200]
    all_h = [h for _, h in shown] + [mark.hours for mark in marks]
    # A nearly level line can put the index close to absolute zero, where the scale ends.
    low_c = min(all_c) - min(6, (min(all_c) + KELVIN_OFFSET) / 2)
    high_c = max(all_c) + 6
    low_h, high_h = min(all_h) / 1.5, max(all_h) * 1.7
    return EnduranceGraph(
        headline=headline(document),
        failures=failures,
        times_to_failure=times,
        lower_bounds=bounds,
        excluded=excluded,
        line=line,
        index=index,
        marks=marks,
        corners=((low_c, low_h), (high_c, high_h)),
        ticks_c=_temperature_ticks(low_c, high_c),
        ticks_h=_time_ticks(low_h, high_h),
    )


def _points(sets: list[dict[str, Any]], key: str) -> list[Point]:
    return [(each["temperature_c"], each[key]) for each in sets if each[key]]


def _line(document: Document, through: list[Point]) -> list[Point]:
    if document["b"] is None:
        return []
    line = Line(document["a"], document["b"])
    return [(c, line.hours(c)) for c, _ in (min(through), max(through))]


def _temperature_ticks(low_c: float, high_c: float) -> list[int]:
    step = next((step for step in (5, 10, 20, 50) if (high_c - low_c) / step <= 12), 100)
    return list(range(math.ceil(low_c / step) * step, math.floor(high_c) + 1, step))


def _time_ticks(low_h: float, high_h: float) -> list[float]:
    decades = range(math.floor(math.log10(low_h)), math.ceil(math.log10(high_h)))
    digits = (1, 2, 5) if len(decades) <= 5 else (1,)
    ticks = (digit * 10.0**decade for decade in decades for digit in digits)
    return [tick for tick in ticks if low_h <= tick <= high_h]
