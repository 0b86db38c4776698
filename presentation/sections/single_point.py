"""Procedure C's result, and the verdict on a change of a system."""

from collections.abc import Iterator

from endurance import Estimator, OriginalLine, Status
from endurance.changes.evaluate import ROLES
from endurance.documents import Document
from endurance.wording import celsius, hours, number
from presentation import blocks, summary
from presentation.blocks import Section
from presentation.charts.single_point import single_point_chart
from presentation.sections.result import data_sections
from presentation.summary import Facts, Headline

OWN_ENTRIES = (
    "The acceptance limit, and which wires share a chemistry group, are the laboratory's own "
    "entries. They are not taken from IEC 61858-2, which was used up to clause 9.2."
)


def rte_headline(result: Document, index_c: float) -> Headline:
    status, rte, lowest = (
        Status(result["status"]),
        result["rte"],
        number(index_c - result["limit_k"]),
    )
    if rte is None:
        least = result["rte_at_least"]
        statement = (
            f"RTE at least {least:.1f}"
            if least
            else "No RTE" + " yet" * (status is Status.INCOMPLETE)
        )
        return Headline.of(status, statement, result["reason"])
    if status is Status.INCOMPLETE:
        return Headline.of(status, f"Provisionally {rte:.1f}", "A study is unfinished.")
    if status is Status.NOT_VALID:
        return Headline.of(
            status,
            f"The lives give {rte:.1f}",
            "Do not quote this as an RTE: the test has an error.",
        )
    # A value just short of the limit must not read as reaching it.
    shown = (
        f"RTE {rte:.1f}"
        if result["accepted"] or f"{rte:.1f}" != f"{float(lowest):.1f}"
        else f"RTE {rte:.3f}"
    )
    limit = (
        f"the laboratory's limit of {lowest}, which is {number(result['limit_k'])} K below the "
        "index."
    )
    if result["accepted"]:
        return Headline.of(status, shown, f"The candidate reaches {limit}", word="Accepted")
    return Headline.of(
        status, shown, f"The candidate is under {limit}", word="Not accepted", unfavourable=True
    )


def line_facts(line: OriginalLine) -> Facts:
    return [
        ("Reference's index", celsius(line.index_c)),
        ("Slope M", f"{number(line.slope_k, 0)} K, halving life every {line.halving_k:.1f} K"),
    ]


def rte_facts(result: Document) -> Facts:
    correlation_h = result["correlation_time_h"]
    return [
        ("Correlation time", hours(round(correlation_h)) if correlation_h else "not yet known"),
        ("Acceptance limit", f"{number(result['limit_k'])} K, the laboratory's own"),
    ]


def single_point_facts(document: Document) -> Facts:
    way = ("Time to failure", Estimator(document["estimator"]).label)
    return [*line_facts(OriginalLine(**document["line"])), way, *rte_facts(document)]


def single_point_sections(document: Document) -> Iterator[Section]:
    chart = single_point_chart(document)
    yield Section(chart.title, [blocks.graphs(chart)])
    roles = [role for role in ROLES if document[role]]
    columns, rows = summary.set_table(document | {"sets": [document[role] for role in roles]})
    rows = [[role.capitalize(), *row] for role, row in zip(roles, rows, strict=True)]
    yield Section(
        "Time to failure of each set", [blocks.table(["Set", *columns], rows, figures=range(1, 6))]
    )
    yield Section(
        "Calculation",
        [blocks.facts(single_point_facts(document)), blocks.text(OWN_ENTRIES, minor=True)],
    )
    yield Section("Findings", [blocks.findings(document["findings"])])
    if excluded := [[celsius(e["temperature_c"]), e["reason"]] for e in document["excluded_sets"]]:
        yield Section("Excluded sets", [blocks.table(["Set", "Reason"], excluded)])


def single_point_data(document: Document) -> Iterator[Section]:
    for role in filter(document.get, ROLES):
        for each in data_sections(document | {"sets": [document[role]], "ageing": None}):
            yield Section(f"{role.capitalize()}: {each.title.lower()}", each.blocks)
