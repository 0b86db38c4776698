"""The report on a winding wire, with the five items of IEC 60172, clause 9."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from endurance import Status
from endurance.evaluation import Document
from endurance.wording import celsius, hours, series
from reports import summary
from reports.graph import endurance_graph
from reports.pdf import blocks
from reports.pdf.blocks import Block
from reports.pdf.drawing import endurance_svg
from reports.pdf.typeset import typeset


@dataclass(frozen=True, kw_only=True)
class Particulars:
    """What a report says that its evaluation does not know."""

    title: str
    source: str
    date: str
    item: Sequence[tuple[str, str]]
    simulated: bool = False
    conditions: Sequence[Block] = ()
    records: Sequence[Block] = ()


def wire_report(document: Document, particulars: Particulars) -> bytes:
    headline = summary.headline(document)
    valid = headline.status is Status.VALID
    svg = endurance_svg(endurance_graph(document))
    content = [
        blocks.result(
            valid=valid,
            word=headline.word,
            value=headline.statement,
            explanation=headline.explanation,
        ),
        *blocks.section("Wire and varnish", blocks.facts(particulars.item)),
        *blocks.section("Thermal endurance graph", blocks.graph(svg, headline.short)),
        *blocks.section(
            "Time to failure of each set",
            blocks.table(
                summary.SET_COLUMNS,
                [summary.set_row(s) for s in document["sets"]],
                figures=len(summary.SET_COLUMNS),
            ),
        ),
        *blocks.section("Calculation", blocks.facts(_calculation(document))),
        *blocks.section("Findings", *_findings(document)),
        *_exclusions(document),
        *(blocks.section("Conditions", *particulars.conditions) if particulars.conditions else []),
        *particulars.records,
        *_failure_times(document),
    ]
    marks = ["Draft", "" if valid else headline.word, "Simulated data" * particulars.simulated]
    return typeset(
        title=particulars.title,
        subtitle="Temperature Index of winding wire, calculated by IEC 172:1987 (IEC 60172)",
        mark=" · ".join(filter(None, marks)).upper(),
        footer=f"{particulars.source} · {particulars.date} · "
        f"Endurance Lab {document['program_version']}",
        blocks=content,
    )


def _calculation(document: Document) -> summary.Facts:
    return [
        *summary.method_facts(document),
        *summary.line_facts(document),
        *summary.cross_check_facts(document),
    ]


def _findings(document: Document) -> Iterator[Block]:
    rows = [
        [each["severity"].capitalize(), each["clause"] or "–", each["message"], each["remedy"]]
        for each in summary.errors_first(document)
    ]
    yield (
        blocks.table(["Kind", "Clause", "Finding", "Remedy"], rows)
        if rows
        else blocks.text("None.")
    )
    yield from map(blocks.text, document["notes"])


def _exclusions(document: Document) -> list[Block]:
    rows = [
        [
            celsius(each["temperature_c"]),
            summary.time_to_failure(each),
            "Deviation from the standard" if each["deviation"] else "Allowed by clause 8.3",
            each["reason"],
        ]
        for each in document["excluded_sets"]
    ]
    columns = ["Set", "Time to failure", "Standing", "Reason"]
    return blocks.section("Excluded sets", blocks.table(columns, rows)) if rows else []


def _failure_times(document: Document) -> list[Block]:
    rows = []
    for each in document["sets"]:
        for (cycle, time_h), tied in groupby(each["failures"], lambda f: (f["cycle"], f["time_h"])):
            positions = [failure["position"] for failure in tied]
            rows.append(
                [
                    celsius(each["temperature_c"]),
                    str(cycle or "–"),
                    hours(time_h),
                    str(len(positions)),
                    series(positions) if all(positions) else "–",
                ]
            )
    table = blocks.table(["Set", "Cycle", "Failure time", "Failed", "Positions"], rows, figures=4)
    return blocks.section("Specimen failure times", table) if rows else []
