"""A study's thermal endurance graph."""

import math
from collections import Counter
from collections.abc import Iterator

from endurance import Status
from endurance.documents import Document
from endurance.line import KELVIN_OFFSET, Line, Point
from endurance.standards import LOWEST_LIFE_OVER_H, MIN_LIFE_H
from endurance.wording import celsius, count, hours
from presentation import colours
from presentation.charts.chart import Chart, Label, Level, Marker, Series
from presentation.charts.paper import endurance_paper, hover, set_points
from presentation.summary import Headline, headline

_WIDEST_FORECAST_K = 50


def endurance_chart(document: Document) -> Chart:
    sets, index_h, head = document["sets"], document["index_h"], headline(document)
    index = [] if document["ti"] is None else [(document["ti"], index_h)]
    times, colour = set_points(sets), colours.BY_STATUS[head.status]
    series = [
        _band(document),
        _forecast(document),
        _failures(document),
        *_line(document, head, [*times, *index]),
        _markers("Time to failure", times, Marker.CIRCLE),
        _markers("At least", set_points(sets, "time_at_least_h"), Marker.TRIANGLE, hollow=True),
        _markers("Excluded", set_points(document["excluded_sets"]), Marker.CROSS, hollow=True),
        Series(
            key="index",
            points=index,
            marker=Marker.DIAMOND,
            hollow=head.status is not Status.VALID,
            size=12,
            colour=colour,
            hover=[head.short],
        ),
    ]
    return endurance_paper(
        "Thermal endurance",
        series,
        levels=[
            Level(MIN_LIFE_H, f"{hours(MIN_LIFE_H)}: limit for every set", at_left=True),
            Level(LOWEST_LIFE_OVER_H, f"{hours(LOWEST_LIFE_OVER_H)}: limit for the coolest set"),
            Level(index_h, f"{hours(index_h)}: the index"),
        ],
        labels=[Label(at, head.short, colour) for at in index],
        reaching_c=[each["temperature_c"] for each in sets],
    )


def _markers(name: str, points: list[Point], marker: Marker, *, hollow: bool = False) -> Series:
    key, texts = name.lower().replace(" ", "-"), hover(points, name.lower())
    return Series(key=key, name=name, points=points, marker=marker, hollow=hollow, hover=texts)


def _failures(document: Document) -> Series:
    # Specimens that fail in one cycle share one time, so a marker's width shows how many.
    tied = Counter(
        (s["temperature_c"], f["time_h"]) for s in document["sets"] for f in s["failures"]
    )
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


def _line(document: Document, head: Headline, through: list[Point]) -> Iterator[Series]:
    if document["b"] is not None:
        line, valid = Line(document["a"], document["b"]), head.status is Status.VALID
        yield Series(
            key="line",
            name="Line" if valid else f"Line ({head.word.lower()})",
            points=[(c, line.hours(c)) for c, _ in (min(through), max(through))],
            line="solid" if valid else "dash",
            colour=colours.BY_STATUS[head.status],
        )


def _forecast(document: Document) -> Series:
    forecast = document["forecast"]
    ends_c = [] if forecast["ti"] is None else [forecast["ti_lower"], forecast["ti_upper"]]
    # A very wide interval would squeeze the data into a corner.
    shown = ends_c if ends_c and ends_c[1] - ends_c[0] < _WIDEST_FORECAST_K else []
    return Series(
        key="forecast",
        name="Forecast, 90 %",
        points=[(c, document["index_h"]) for c in shown],
        line="solid",
        width=4,
        colour=colours.FORECAST,
        hover=[f"Forecast: {c:.1f}" for c in shown],
    )


def _band(document: Document) -> Series:
    band = [each for each in document["statistics"]["band"] if each["lower_c"] > -KELVIN_OFFSET]
    return Series(
        key="band",
        name="90 % confidence band",
        points=[
            *((each["lower_c"], each["time_h"]) for each in band),
            *((each["upper_c"], each["time_h"]) for each in reversed(band)),
        ],
        area=True,
        colour=colours.ACCENT,
    )
