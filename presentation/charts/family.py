"""Graphs of a family of batches: its TI and slope over the years, and its lines."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any, NamedTuple

from endurance import Evaluation
from endurance.family import BatchLine, Expected, Range
from endurance.wording import number
from presentation import colours
from presentation.charts.chart import Axis, Chart, Label, Level, Marker, Series
from presentation.charts.lines import overlay_chart
from presentation.charts.paper import temperature_to_x

_MARGIN = timedelta(days=180)


class BatchPoint(NamedTuple):
    name: str
    tested_on: date | None
    line: BatchLine
    is_out_of_family: bool


def ti_chart(points: Sequence[BatchPoint], mean: BatchLine, expected: Expected | None) -> Chart:
    axis, usual = Axis("Temperature Index"), expected.ti if expected else None
    return _by_batch("TI", axis, points, mean, usual, lambda line: round(line.ti, 1))


def slope_chart(points: Sequence[BatchPoint], mean: BatchLine, expected: Expected | None) -> Chart:
    axis = Axis("Slope of ln(hours) on 1/K, in 1000 K")
    usual = Range(*(each / 1000 for each in expected.slope_k)) if expected else None
    return _by_batch("Slope", axis, points, mean, usual, lambda line: round(line.slope_k / 1000, 2))


def lines_chart(studies: Sequence[tuple[str, Evaluation]], mean: BatchLine) -> Chart:
    chart = overlay_chart(studies)
    hottest_c = max(c for _, each in studies for c, _ in each.line_points)
    family = Series(
        key="family",
        name="The family’s line",
        points=[(temperature_to_x(c), mean.line.hours(c)) for c in (mean.ti, hottest_c)],
        line="dot",
        width=3,
    )
    return replace(chart, series=[*chart.series, family])


def _by_batch(
    title: str,
    y_axis: Axis,
    points: Sequence[BatchPoint],
    mean: BatchLine,
    usual: Range | None,
    value_of: Callable[[BatchLine], float],
) -> Chart:
    x_axis, places, (left, right) = _time_axis(points)
    placed = list(zip(places, points, strict=True))
    series = []
    if usual:
        outline = [(left, usual.low), (right, usual.low), (right, usual.high), (left, usual.high)]
        name = "Expected of the next batch"
        series.append(
            Series(key="usual", name=name, points=outline, area=True, colour=colours.MUTED)
        )
    for is_out, name, marker, colour in (
        (False, "In family", Marker.CIRCLE, colours.INK),
        (True, "Out of family", Marker.CROSS, colours.ERROR),
    ):
        chosen = [(x, each) for x, each in placed if each.is_out_of_family == is_out]
        series.append(
            Series(
                key=marker.name.lower(),
                name=name,
                points=[(x, value_of(each.line)) for x, each in chosen],
                marker=marker,
                colour=colour,
                hover=[f"{each.name}: {number(value_of(each.line))}" for _, each in chosen],
            )
        )
    values = [value_of(each.line) for each in points]
    return Chart(
        title=title,
        x=x_axis,
        y=y_axis,
        series=series,
        # Without a margin around the values, the least difference would fill the graph.
        corners=[(left, 0.98 * min(values)), (right, 1.02 * max(values))],
        levels=[Level(value_of(mean), "mean")],
        labels=[
            Label((x, value_of(each.line)), each.name, colours.ERROR, below=True)
            for x, each in placed
            if each.is_out_of_family
        ],
    )


def _time_axis(points: Sequence[BatchPoint]) -> tuple[Axis, list[Any], tuple[Any, Any]]:
    """Return the axis, each point's place on it, and its ends. Dates need all to have one."""
    days = [each.tested_on for each in points if each.tested_on]
    if len(days) == len(points):
        ends = (min(days) - _MARGIN).isoformat(), (max(days) + _MARGIN).isoformat()
        return Axis("Date of the last test", scale="date"), [x.isoformat() for x in days], ends
    ticks = [(n, each.name) for n, each in enumerate(points)]
    return Axis("Batch", ticks), list(range(len(points))), (-0.5, len(points) - 0.5)
