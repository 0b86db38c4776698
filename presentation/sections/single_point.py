"""Procedure C's result, and the verdict on a change of a system."""

from collections.abc import Iterator
from typing import Protocol

from endurance import OriginalLine, SinglePointEvaluation, Status
from endurance.wording import celsius, hours, number
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.single_point import results_by_role, single_point_chart
from presentation.sections.calculation import SET_COLUMNS, set_rows
from presentation.sections.result import proof_test_sections
from presentation.summary import Facts, Headline

LABORATORY_CRITERIA_NOTE = (
    "The acceptance limit, and which wires share a chemistry group, are the laboratory's own "
    "entries. They are not taken from IEC 61858-2, which was used up to clause 9.2."
)


class RteResult(Protocol):
    """What a single-point test and the verdict on a change of a system have in common."""

    @property
    def status(self) -> Status: ...
    @property
    def limit_k(self) -> float: ...
    @property
    def correlation_time_h(self) -> float | None: ...
    @property
    def rte(self) -> float | None: ...
    @property
    def rte_at_least(self) -> float | None: ...
    @property
    def accepted(self) -> bool | None: ...
    @property
    def reason(self) -> str | None: ...


def rte_headline(result: RteResult, index_c: float) -> Headline:
    status = result.status
    rte = result.rte
    lowest = number(index_c - result.limit_k)
    if rte is None:
        if result.rte_at_least:
            statement = f"RTE at least {result.rte_at_least:.1f}"
        else:
            statement = "No RTE yet" if status is Status.INCOMPLETE else "No RTE"
        return Headline.of(status, statement, result.reason or "")
    if status is Status.INCOMPLETE:
        return Headline.of(status, f"Provisionally {rte:.1f}", "A study is unfinished.")
    if status is Status.NOT_VALID:
        return Headline.of(
            status,
            f"The lives give {rte:.1f}",
            "Do not quote this as an RTE: the test has an error.",
        )
    # A value just short of the limit must not read as reaching it.
    rounds_to_limit = f"{rte:.1f}" == f"{float(lowest):.1f}"
    statement = f"RTE {rte:.3f}" if rounds_to_limit and not result.accepted else f"RTE {rte:.1f}"
    limit = (
        f"the laboratory's limit of {lowest}, which is {number(result.limit_k)} K below the index."
    )
    if result.accepted:
        return Headline.of(status, statement, f"The candidate reaches {limit}", word="Accepted")
    return Headline.of(
        status, statement, f"The candidate is under {limit}", word="Not accepted", unfavourable=True
    )


def line_facts(line: OriginalLine) -> Facts:
    return [
        ("Reference's index", celsius(line.index_c)),
        ("Slope M", f"{number(line.slope_k, 0)} K, halving life every {line.halving_k:.1f} K"),
    ]


def rte_facts(result: RteResult) -> Facts:
    correlation_h = result.correlation_time_h
    return [
        ("Correlation time", hours(round(correlation_h)) if correlation_h else "not yet known"),
        limit_fact(result),
    ]


def limit_fact(result: RteResult) -> tuple[str, str]:
    return "Acceptance limit", f"{number(result.limit_k)} K, the laboratory's own"


def single_point_facts(evaluation: SinglePointEvaluation) -> Facts:
    estimator = ("Time to failure", evaluation.estimator.label)
    return [*line_facts(evaluation.line), estimator, *rte_facts(evaluation)]


def single_point_sections(evaluation: SinglePointEvaluation) -> Iterator[Section]:
    chart = single_point_chart(evaluation)
    yield Section(chart.title, [blocks.graphs(chart)])
    rows = [
        [role.capitalize(), *set_rows([result])[0]]
        for role, result in results_by_role(evaluation).items()
    ]
    yield Section(
        "Time to failure of each set",
        [blocks.table(["Set", *SET_COLUMNS], rows, figures=range(1, 6))],
    )
    yield Section(
        "Calculation",
        [
            blocks.facts(single_point_facts(evaluation)),
            blocks.text(LABORATORY_CRITERIA_NOTE, minor=True),
        ],
    )
    yield Section("Findings", [blocks.findings(evaluation.findings, evaluation.deviations)])
    if excluded := [[celsius(e.temperature_c), e.reason] for e in evaluation.excluded_sets]:
        yield Section("Excluded sets", [blocks.table(["Set", "Reason"], excluded)])


def single_point_data(evaluation: SinglePointEvaluation) -> Iterator[Section]:
    for role, result in results_by_role(evaluation).items():
        for each in proof_test_sections([result]):
            yield Section(f"{role.capitalize()}: {each.title.lower()}", each.blocks)
