"""The graph of a study's forecasts and provisional results, by the date of its tests."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from endurance import Status
from presentation import colours
from presentation.charts.chart import Axis, Chart, Level, Marker, Series

_MARKERS = {
    Status.INCOMPLETE: ("Provisional line", Marker.CIRCLE),
    Status.NOT_VALID: ("Not valid", Marker.CROSS),
    # The history does not know of deviations, so it must not say a plain "Valid".
    Status.VALID: ("Finished result", Marker.DIAMOND),
}
# Fewer dates make no readable axis, as when a paper log is typed in one sitting.
_FEWEST_DAYS = 5
_MOST_TICKS = 8


class PastEvaluation(NamedTuple):
    """An earlier evaluation of a study, with the day of the latest test in it."""

    day: date
    status: str
    ti: float | None
    forecast_ti: float | None
    lower: float | None
    upper: float | None


_Placed = Sequence[tuple[str | int, PastEvaluation]]


def history_chart(past: Sequence[PastEvaluation], thermal_class: int | None) -> Chart | None:
    shown = [each for each in past if each.ti is not None or each.forecast_ti is not None]
    if not shown:
        return None
    axis, placed = _place(shown)
    series = [*_forecast(placed), *_results(placed)]
    values = [ti for each in series for _, ti in each.points]
    values += [thermal_class] if thermal_class else []
    return Chart(
        title="History of the TI",
        x=axis,
        y=Axis("Temperature Index"),
        series=series,
        # Without a margin around the values, a move of 0.1 would fill the graph.
        corners=[(placed[0][0], min(values) - 2), (placed[-1][0], max(values) + 2)],
        levels=[Level(thermal_class, f"class {thermal_class}", at_left=True)]
        if thermal_class
        else [],
    )


def _place(past: Sequence[PastEvaluation]) -> tuple[Axis, _Placed]:
    """Place each day's last evaluation at its date or, with too few days, each at its number."""
    last_of_day = {each.day.isoformat(): each for each in past}
    if len(last_of_day) >= _FEWEST_DAYS:
        return Axis("Date of the test", scale="date"), sorted(last_of_day.items())
    numbers = range(1, len(past) + 1)
    ticks = [(n, str(n)) for n in numbers[:: len(past) // _MOST_TICKS + 1]]
    axis = Axis(f"Evaluation, with tests up to {past[-1].day:%d %b %Y}", ticks)
    return axis, list(zip(numbers, past, strict=True))


def _forecast(placed: _Placed) -> Iterator[Series]:
    forecasts = [
        (x, each.day, each.lower, each.forecast_ti, each.upper)
        for x, each in placed
        if each.lower is not None and each.forecast_ti is not None and each.upper is not None
    ]
    lower_edge = [(x, lower) for x, _, lower, _, _ in forecasts]
    upper_edge = [(x, upper) for x, _, _, _, upper in reversed(forecasts)]
    # A lone forecast has no area, so its range is a line.
    is_lone = len(forecasts) == 1
    yield Series(
        key="interval",
        points=lower_edge + upper_edge,
        area=True,
        line="solid" if is_lone else None,
        width=12,
        colour=colours.FORECAST,
    )
    yield Series(
        key="forecast",
        name="Forecast, 90 %",
        points=[(x, ti) for x, _, _, ti, _ in forecasts],
        line="dot",
        marker=Marker.CIRCLE,
        size=8 if is_lone else 3,
        colour=colours.FORECAST,
        hover=[
            f"{day:%d %b %Y}: forecast {ti:.1f} ({lower:.1f} to {upper:.1f})"
            for _, day, lower, ti, upper in forecasts
        ],
    )


def _results(placed: _Placed) -> Iterator[Series]:
    # Only the steps get a marker: most cycles leave the TI where it was.
    states = [(each.status, each.ti) for _, each in placed]
    steps = [
        (x, each, each.ti)
        for n, (x, each) in enumerate(placed)
        if each.ti is not None and (n == 0 or states[n] != states[n - 1])
    ]
    for status, (name, marker) in _MARKERS.items():
        chosen = [(x, each.day, ti) for x, each, ti in steps if each.status == status]
        yield Series(
            key=status.value,
            name=name,
            points=[(x, ti) for x, _, ti in chosen],
            marker=marker,
            hollow=status is Status.INCOMPLETE,
            colour=colours.BY_STATUS[status],
            hover=[f"{day:%d %b %Y}: {ti:.1f} ({name.lower()})" for _, day, ti in chosen],
        )
