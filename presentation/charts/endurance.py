"""A study's thermal endurance graph."""

import math
from collections import Counter
from collections.abc import Iterator

from endurance import Estimator, Evaluation, Status
from endurance.line import KELVIN_OFFSET, Line, Point
from endurance.wording import celsius, count, hours
from presentation import colours
from presentation.charts.chart import CENSORED, Chart, Label, Level, Marker, Series
from presentation.charts.paper import censored_points, endurance_paper, hover, set_points
from presentation.summary import Headline


def endurance_chart(evaluation: Evaluation, headline: Headline) -> Chart:
    sets = evaluation.sets
    index_h = evaluation.index_h
    index = [] if evaluation.ti is None else [(evaluation.ti, index_h)]
    times = evaluation.line_points
    profile = evaluation.standard_profile
    shortest_h, coolest_h = profile.min_life_h, profile.lowest_life_over_h
    beside_medians = evaluation.goes_through_means and evaluation.estimator is Estimator.MEDIAN
    medians = set_points(sets) if beside_medians else []
    colour = colours.BY_STATUS[headline.status]
    series = [
        _band(evaluation),
        _forecast(evaluation),
        failure_marks(evaluation),
        *_line(evaluation, headline, [*times, *index]),
        _markers("medians", "Median", medians, Marker.SQUARE, hollow=True),
        _markers(
            "time-to-failure",
            "Logarithmic mean" if beside_medians else "Time to failure",
            times,
            Marker.CIRCLE,
        ),
        _markers("at-least", CENSORED, censored_points(sets), Marker.TRIANGLE, hollow=True),
        _markers(
            "excluded", "Excluded", set_points(evaluation.excluded_sets), Marker.CROSS, hollow=True
        ),
        Series(
            key="index",
            points=index,
            marker=Marker.DIAMOND,
            hollow=headline.status is not Status.VALID,
            size=12,
            colour=colour,
            hover=[headline.short],
        ),
    ]
    return endurance_paper(
        "Thermal endurance",
        series,
        levels=[
            Level(shortest_h, f"{hours(shortest_h)}: limit for every set", at_left=True),
            Level(coolest_h, f"{hours(coolest_h)}: limit for the coolest set"),
            Level(index_h, f"{hours(index_h)}: the index"),
        ],
        labels=_forecast_labels(evaluation) or [Label(at, headline.short, colour) for at in index],
        include_c=[each.temperature_c for each in sets],
    )


def _markers(
    key: str, name: str, points: list[Point], marker: Marker, *, hollow: bool = False
) -> Series:
    texts = hover(points, name.lower())
    return Series(key=key, name=name, points=points, marker=marker, hollow=hollow, hover=texts)


def failure_marks(evaluation: Evaluation) -> Series:
    # Specimens that fail in one cycle share one time, so a marker's width shows how many.
    tied = Counter((s.temperature_c, f.time_h) for s in evaluation.sets for f in s.failures)
    return Series(
        key="specimens",
        name="Specimens",
        points=list(tied),
        marker=Marker.DASH,
        hollow=True,
        colour=colours.FAINT,
        size=[8 + 6 * math.sqrt(min(n, 50)) for n in tied.values()],
        hover=[f"{celsius(c)}: {count(n, 'specimen')} at {hours(h)}" for (c, h), n in tied.items()],
    )


def _line(evaluation: Evaluation, headline: Headline, through: list[Point]) -> Iterator[Series]:
    if evaluation.a is not None and evaluation.b is not None:
        line = Line(evaluation.a, evaluation.b)
        valid = headline.status is Status.VALID
        yield Series(
            key="line",
            name="Arrhenius line" if valid else f"Arrhenius line ({headline.status.label})",
            points=[(c, line.hours(c)) for c, _ in (min(through), max(through))],
            line="solid" if valid else "dash",
            colour=colours.BY_STATUS[headline.status],
        )


def _forecast(evaluation: Evaluation) -> Series:
    forecast = evaluation.forecast
    ends_c = [c for c in (forecast.ti_lower, forecast.ti_upper) if c is not None]
    return Series(
        key="forecast",
        name="Forecast, 90 %",
        points=[(c, evaluation.index_h) for c in ends_c],
        line="solid",
        width=4,
        colour=colours.FORECAST,
        hover=[f"Forecast: {c:.1f}" for c in ends_c],
    )


def _forecast_labels(evaluation: Evaluation) -> list[Label]:
    """Name the forecast. It says more than a provisional line, whose label it replaces."""
    forecast = evaluation.forecast
    if forecast.ti is None or forecast.ti_upper is None:
        return []
    at = forecast.ti_upper, evaluation.index_h
    return [Label(at, f"about {forecast.ti:z.0f} (forecast)", colours.FORECAST)]


def _band(evaluation: Evaluation) -> Series:
    band = [each for each in evaluation.band if each.lower_c > -KELVIN_OFFSET]
    return Series(
        key="band",
        name="90 % confidence band",
        points=[
            *((each.lower_c, each.time_h) for each in band),
            *((each.upper_c, each.time_h) for each in reversed(band)),
        ],
        area=True,
        colour=colours.ACCENT,
    )
