from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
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


class PastEvaluation(NamedTuple):
    """An earlier evaluation of a study, dated in the laboratory's local time."""

    at: datetime
    status: str
    ti: float | None
    forecast_ti: float | None
    lower: float | None
    upper: float | None

    @property
    def x(self) -> str:
        return self.at.replace(tzinfo=None).isoformat(" ", "seconds")


def history_chart(past: Sequence[PastEvaluation], thermal_class: int | None) -> Chart | None:
    series = [*_forecast(past), *_results(past)]
    points = [point for each in series for point in each.points]
    if not points:
        return None
    values = [ti for _, ti in points] + ([thermal_class] if thermal_class else [])
    # A lone point would have an axis of milliseconds.
    day_before = past[-1]._replace(at=past[-1].at - timedelta(days=1))
    return Chart(
        title="History of the TI",
        x=Axis("Date", scale="date"),
        y=Axis("Temperature Index"),
        series=series,
        # Without a margin around the values, a move of 0.1 would fill the graph.
        corners=[(day_before.x, min(values) - 2), (past[-1].x, max(values) + 2)],
        levels=[Level(thermal_class, f"class {thermal_class}")] if thermal_class else [],
    )


def _forecast(past: Sequence[PastEvaluation]) -> Iterator[Series]:
    forecasts = [
        (each, each.lower, each.forecast_ti, each.upper)
        for each in past
        if each.lower is not None and each.forecast_ti is not None and each.upper is not None
    ]
    lower_edge = [(each.x, lower) for each, lower, _, _ in forecasts]
    upper_edge = [(each.x, upper) for each, _, _, upper in reversed(forecasts)]
    outline = lower_edge + upper_edge
    yield Series(key="interval", points=outline, area=True, colour=colours.FORECAST)
    yield Series(
        key="forecast",
        name="Forecast, 90 %",
        points=[(each.x, ti) for each, _, ti, _ in forecasts],
        line="dot",
        marker=Marker.CIRCLE,
        size=3,
        colour=colours.FORECAST,
        hover=[
            f"{e.at:%d %b %Y}: forecast {ti:.1f} ({a:.1f} to {b:.1f})" for e, a, ti, b in forecasts
        ],
    )


def _results(past: Sequence[PastEvaluation]) -> Iterator[Series]:
    # Only the steps get a marker: most cycles leave the TI where it was.
    steps = [
        (each, each.ti)
        for n, each in enumerate(past)
        if each.ti is not None
        and (n == 0 or (each.status, each.ti) != (past[n - 1].status, past[n - 1].ti))
    ]
    for status, (name, marker) in _MARKERS.items():
        with_status = [(each, ti) for each, ti in steps if each.status == status]
        yield Series(
            key=status.value,
            name=name,
            points=[(each.x, ti) for each, ti in with_status],
            marker=marker,
            hollow=status is Status.INCOMPLETE,
            colour=colours.BY_STATUS[status],
            hover=[f"{each.at:%d %b %Y}: {ti:.1f} ({name.lower()})" for each, ti in with_status],
        )
