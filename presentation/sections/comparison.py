"""The relative temperature index of a candidate against a reference."""

from collections.abc import Iterator

from endurance import Evaluation, Status
from endurance.material.relative import RelativeIndex
from endurance.wording import celsius, hours, number
from presentation import blocks, summary
from presentation.blocks import Section
from presentation.charts.lines import construction_chart
from presentation.summary import Headline


def rti_headline(result: RelativeIndex) -> Headline:
    status = result.status
    rti = result.rti
    if rti is None:
        statement = "No RTI"
        explanation = result.reason or ""
    elif status is Status.VALID:
        statement = result.statement or ""
        explanation = "It holds for this property, end point and reference only."
    elif status is Status.NOT_VALID:
        statement = f"The Arrhenius lines give {rti:.1f}"
        explanation = "Do not quote this as an RTI: a condition of the comparison is broken."
    else:
        statement = f"Provisionally {rti:.1f}"
        explanation = "Not an RTI yet: a study is unfinished, and its line may still move."
    return Headline.of(status, statement, explanation)


def rti_sections(
    result: RelativeIndex, candidate: Evaluation, reference: Evaluation
) -> Iterator[Section]:
    chart = construction_chart(result, candidate, reference)
    yield Section(chart.title, [blocks.graphs(chart)])
    if result.rti is not None:
        yield Section("At the index time", [blocks.facts(_at_index_time(result))])
        yield Section("At the correlation time", [blocks.facts(_at_correlation_time(result))])
    yield Section("Findings on the comparison", [blocks.findings(result.findings)])


def _at_index_time(result: RelativeIndex) -> summary.Facts:
    at = hours(result.index_h)
    return [
        ("Reference's original TI", number(result.reference_ti)),
        (f"A: candidate at {at}", f"{result.temperature_a_c:.1f} °C"),
        (f"B: reference at {at}", f"{result.temperature_b_c:.1f} °C"),
        ("Original TI + A − B", f"{result.rti:.1f}"),
        ("HIC at A", summary.degrees(result.hic)),
        ("HIC at B", summary.degrees(result.reference_hic)),
    ]


def _at_correlation_time(result: RelativeIndex) -> summary.Facts:
    return [
        (
            f"Reference's life at {celsius(result.reference_ti)}",
            hours(round(result.correlation_time_h or 0)),
        ),
        ("Candidate's temperature at that life", summary.degrees(result.rte)),
        ("HIC at that temperature", summary.degrees(result.rte_hic)),
    ]
