"""Thermal endurance paper: log hours over reciprocal kelvin, labelled in °C."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from endurance.line import KELVIN_OFFSET, Point, reciprocal_kelvin
from endurance.results import SetResult
from endurance.wording import celsius, hours
from presentation.charts.chart import XY, Axis, Chart, Label, Level, Series, hours_axis


def temperature_to_x(temperature_c: float) -> float:
    """Return −1000/K for a temperature. The sign puts hotter to the right on an ordinary axis."""
    return -1000 * reciprocal_kelvin(temperature_c)


def endurance_paper(
    title: str,
    series: Iterable[Series],
    *,
    levels: Sequence[Level] = (),
    labels: Sequence[Label] = (),
    include_c: Iterable[float] = (),
) -> Chart:
    """Make a thermal endurance graph of series and labels that are given in °C and hours."""
    series = list(series)
    plotted = [point for each in series for point in each.points]
    all_c = [*(c for c, _ in plotted), *include_c] or [200]
    all_h = [*(h for _, h in plotted), *(level.y for level in levels)] or [1000]
    # A nearly level line can put the index close to absolute zero, where the scale ends.
    low_c = min(all_c) - min(6, (min(all_c) + KELVIN_OFFSET) / 2)
    high_c = max(all_c) + 6
    low_h, high_h = min(all_h) / 1.5, max(all_h) * 1.7
    return Chart(
        title=title,
        x=Axis("Temperature, °C (reciprocal kelvin scale)", _ticks(low_c, high_c)),
        y=hours_axis(low_h, high_h),
        series=[replace(each, points=list(map(_to_axis_units, each.points))) for each in series],
        corners=[(temperature_to_x(low_c), low_h), (temperature_to_x(high_c), high_h)],
        levels=levels,
        labels=[replace(label, at=_to_axis_units(label.at)) for label in labels],
    )


def set_points(sets: Sequence[SetResult]) -> list[Point]:
    """Return the temperature and time to failure of each finished set."""
    return [(each.temperature_c, each.time_to_failure_h) for each in sets if each.time_to_failure_h]


def censored_points(sets: Sequence[SetResult]) -> list[Point]:
    """Return the temperature and the least possible time to failure of each unfinished set."""
    return [(each.temperature_c, each.time_at_least_h) for each in sets if each.time_at_least_h]


def hover(points: Iterable[Point], what: str) -> list[str]:
    return [f"{celsius(c)}: {what} {hours(h)}" for c, h in points]


def _to_axis_units(point: Point) -> XY:
    return temperature_to_x(point[0]), point[1]


def _ticks(low_c: float, high_c: float) -> list[tuple[float, str]]:
    span = high_c - low_c
    fitting_steps = (step for step in (5, 10, 20, 50) if span / step <= 12)
    step = next(fitting_steps, 100 * math.ceil(span / 1200))
    return [
        (temperature_to_x(c), str(c))
        for c in range(math.ceil(low_c / step) * step, int(high_c) + 1, step)
    ]
