"""A voltage endurance test."""

import math
from collections.abc import Iterator

from endurance import Status
from endurance.documents import Document
from endurance.wording import figure, number
from reports import blocks, colours
from reports.blocks import Section
from reports.charts.chart import Axis, Chart, Marker, Series, hours_axis
from reports.summary import Headline

SUBTITLE = "Voltage endurance, calculated by IEC 727-1:1982 (IEC 60727-1)"
_COMPARATIVE = "It serves to compare insulations, and gives no service life."


def voltage_headline(document: Document) -> Headline:
    status, law = Status(document["status"]), document["power_law"]
    statement = "No exponent" if law["k"] is None else f"Exponent k = {law['k']:.2f}"
    explanation = f"{law['reason'] or ''} {_COMPARATIVE if law['k'] else ''}".strip()
    return Headline(
        status=status,
        word=status.label.capitalize(),
        statement=statement,
        short=statement,
        explanation=explanation,
    )


def voltage_sections(document: Document) -> Iterator[Section]:
    unit = document["unit"]
    if document["groups"]:
        keys: tuple[str, ...] = ("specimens", "median_time_h", "mean_voltage", "voltage_sd")
        columns = ["Specimens", "Median time, h", f"Mean voltage, {unit}", "Standard deviation"]
        yield Section("Groups", [_table(columns, document["groups"], keys)])
    else:
        yield Section("Voltage endurance graph", [blocks.graphs(_chart(document))])
        keys = ("voltage", "specimens", "failed", "mean_h", "log_mean_h", "median_h")
        columns = [unit, "Specimens", "Failed", "Mean, h", "Log mean, h", "Median, h"]
        yield Section("Levels", [_table(columns, document["levels"], keys)])
        yield Section("Fits", [blocks.facts(list(_fits(document)))])
    notes = [blocks.text(note, minor=True) for note in document["notes"]]
    yield Section("Findings", [blocks.findings(document["findings"]), *notes])


def _table(columns: list[str], results: list[Document], keys: tuple[str, ...]) -> blocks.Block:
    rows = [
        ["–" if each[key] is None else figure(each[key], 6) for key in keys] for each in results
    ]
    return blocks.table(columns, rows, figures=range(len(keys)))


def _fits(document: Document) -> Iterator[tuple[str, str]]:
    law = document["power_law"]
    yield (
        f"V^k · t = A, by {document['estimator']}",
        law["reason"] or f"k = {law['k']:.4f}, log10 A = {law['log10_a']:.4f}",
    )
    for name, fit in document["likelihood"].items():
        yield (
            name.capitalize(),
            fit["reason"] or f"k = {-fit['slope']:.4f}, sigma = {fit['sigma']:.4f}",
        )


def _chart(document: Document) -> Chart:
    key, law = f"{document['estimator'].replace('-', '_')}_h", document["power_law"]
    points = [(each["voltage"], each[key]) for each in document["levels"] if each[key]]
    line = (
        [(v, 10 ** (law["log10_a"] - law["k"] * math.log10(v))) for v, _ in points]
        if law["k"]
        else []
    )
    times_h = [h for _, h in points + line] or [1]
    ticks = [(each["voltage"], number(each["voltage"], 4)) for each in document["levels"]]
    return Chart(
        title="Voltage endurance",
        x=Axis(f"{document['unit']} (logarithmic scale)", ticks[:: len(ticks) // 10 + 1], "log"),
        y=hours_axis(min(times_h) / 2, max(times_h) * 2),
        series=[
            Series(key="law", name="Power law", points=line, line="solid", colour=colours.ACCENT),
            Series(key="levels", name="Time to failure", points=points, marker=Marker.CIRCLE),
        ],
        corners=[(ticks[0][0], min(times_h) / 2), (ticks[-1][0], max(times_h) * 2)],
    )
