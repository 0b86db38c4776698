"""The property against ageing time, with its end point."""

from collections import defaultdict
from collections.abc import Iterator

from endurance.material.curves import Ageing, AgeingCurve
from endurance.wording import celsius, figure, hours
from presentation.charts.chart import Axis, Chart, Level, Marker, Series, hours_axis, style


def ageing_chart(ageing: Ageing, quantity: str, *, joined: bool) -> Chart | None:
    """Chart the measured property against ageing time.

    With `joined`, each specimen was measured at every time, and has a line of its own.
    """
    times_h = [g.time_h for curve in ageing.curves for g in curve.groups if g.time_h]
    if not times_h:
        return None
    low_h, high_h = min(times_h) / 1.4, max(times_h) * 1.4
    levels = []
    if (end := ageing.end_point_value) is not None:
        levels.append(Level(end, f"end point, {figure(end)}", at_left=True))
    if (initial := ageing.initial_value) is not None:
        levels.append(Level(initial, f"initial value, {figure(initial)}"))
    heights = [level.y for level in levels]
    margin = (max(heights) - min(heights)) / 8 if heights else 0
    return Chart(
        title="Ageing curves",
        x=hours_axis(low_h, high_h),
        y=Axis(quantity),
        series=[
            each
            for index, curve in enumerate(ageing.curves)
            for each in _series(index, curve, low_h, joined=joined)
        ],
        corners=[(low_h, y + margin) for y in heights] + [(high_h, y - margin) for y in heights],
        levels=levels,
    )


def _series(index: int, curve: AgeingCurve, low_h: float, *, joined: bool) -> Iterator[Series]:
    name = celsius(curve.temperature_c)
    colour = style(index)["colour"]
    groups = [group for group in curve.groups if group.time_h]
    by_specimen = defaultdict(list)
    for group in groups:
        for position, value in zip(group.positions, group.values, strict=True):
            by_specimen[position if joined else None].append((group.time_h, value))
    for position, points in by_specimen.items():
        specimen = f", specimen {position}" if position else ""
        yield Series(
            key=f"values-{index}-{position}",
            points=points,
            colour=colour,
            line="solid" if joined else None,
            width=0.7,
            marker=Marker.CIRCLE,
            size=3.5,
            hover=[f"{name}{specimen}: {figure(value)} after {hours(h)}" for h, value in points],
        )
    yield Series(
        key=f"fitted-{index}",
        points=[(p.time_h, p.value) for p in curve.fitted if p.time_h >= low_h],
        colour=colour,
        line="solid",
    )
    yield Series(
        key=f"means-{index}",
        name=f"{name}, means",
        points=[(group.time_h, group.mean) for group in groups],
        hollow=True,
        hover=[f"{name}: mean {figure(g.mean)} after {hours(g.time_h)}" for g in groups],
        **style(index),
    )
