"""The certified result, and the times that it rests on."""

import statistics
from collections.abc import Iterator
from itertools import groupby

from endurance import Kind
from endurance.documents import Document
from endurance.wording import celsius, count, figure, hours, number, series
from presentation import blocks, summary
from presentation.blocks import Section
from presentation.charts.ageing import ageing_chart
from presentation.charts.endurance import endurance_chart


def result_sections(document: Document) -> Iterator[Section]:
    yield Section("Thermal endurance graph", [blocks.graphs(endurance_chart(document))])
    columns, rows = summary.set_table(document)
    yield Section("Time to failure of each set", [blocks.table(columns, rows, figures=range(5))])
    yield Section("Calculation", [blocks.facts(summary.calculation_facts(document))])
    notes = [blocks.text(note, minor=True) for note in document["notes"]]
    yield Section("Findings", [blocks.findings(document["findings"]), *notes])
    if excluded := [
        [
            celsius(each["temperature_c"]),
            summary.time_to_failure(each),
            "Deviation from the standard" if each["deviation"] else "Allowed by clause 8.3",
            each["reason"],
        ]
        for each in document["excluded_sets"]
    ]:
        columns = ["Set", "Time to failure", "Standing", "Reason"]
        yield Section("Excluded sets", [blocks.table(columns, excluded)])


def ageing_sections(document: Document, quantity: str) -> Iterator[Section]:
    if document["ageing"] and (chart := ageing_chart(document, quantity)):
        yield Section("Ageing curves", [blocks.graphs(chart)])


def data_sections(document: Document) -> Iterator[Section]:
    if document["ageing"]:
        yield from _values(document)
    elif cycles := [
        (celsius(each["temperature_c"]), _runs(each["cycle_hours"]))
        for each in document["sets"]
        if each["cycle_hours"]
    ]:
        yield Section("Ageing cycles", [blocks.facts(cycles)])
    yield from _failure_times(document)


def _runs(cycle_hours: list[float]) -> str:
    runs = (f"{count(len(list(run)), 'cycle')} of {hours(h)}" for h, run in groupby(cycle_hours))
    return ", then ".join(runs)


def _values(document: Document) -> Iterator[Section]:
    rows = [
        [
            celsius(curve["temperature_c"]),
            hours(group["time_h"]) + " *" * (group["time_h"] in curve["fitted_times_h"]),
            figure(group["mean"]),
            "; ".join(figure(value, 15) for value in group["values"]),
        ]
        for curve in document["ageing"]["curves"]
        for group in curve["groups"]
    ]
    if unaged := document["ageing"]["unaged_values"]:
        listed = "; ".join(figure(value, 15) for value in unaged)
        rows.insert(0, ["Unaged", "0 h", figure(statistics.fmean(unaged)), listed])
    table = blocks.table(["Set", "Aged", "Mean", "Values"], rows, figures=range(3))
    key = [blocks.text("* The curve is fitted to these.", minor=True)]
    if rows:
        yield Section("Measured values", [table, *(key if document["ageing"]["curve"] else [])])


def _failure_times(document: Document) -> Iterator[Section]:
    sets = [each for each in document["sets"] if each["failures"]]
    if not sets:
        return
    if not any(each["cycles_run"] for each in sets) or document["ageing"]:
        supposed = document["kind"] == Kind.DESTRUCTIVE
        times = [
            (
                celsius(each["temperature_c"]),
                "; ".join(
                    number(f["time_h"], 1 if f["time_h"] >= 10 else 4) for f in each["failures"]
                ),
            )
            for each in sets
        ]
        yield Section(
            f"{'Supposed' if supposed else 'Specimen'} times to failure, h", [blocks.facts(times)]
        )
        return
    rows = []
    for each in sets:
        for (cycle, time_h), tied in groupby(each["failures"], lambda f: (f["cycle"], f["time_h"])):
            positions = [failure["position"] for failure in tied]
            listed = series(positions) if all(positions) else "–"
            at = celsius(each["temperature_c"])
            rows.append([at, str(cycle or "–"), hours(time_h), str(len(positions)), listed])
    columns = ["Set", "Cycle", "Failure time", "Failed", "Positions"]
    yield Section("Specimen failure times", [blocks.table(columns, rows, figures=range(4))])
