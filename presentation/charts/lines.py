"""Graphs of several studies: an overlay, and the construction of an RTI."""

from collections.abc import Iterator, Sequence

from endurance import Evaluation, Status
from endurance.line import Line
from endurance.material.relative import RelativeIndex
from endurance.wording import hours, rough_hours
from presentation import colours
from presentation.charts.chart import Chart, Label, Level, Marker, Series, style
from presentation.charts.paper import endurance_paper, hover


def overlay_chart(studies: Sequence[tuple[str, Evaluation]]) -> Chart:
    series = [
        each
        for index, (name, evaluation) in enumerate(studies)
        for each in _study_series(index, name, evaluation, [evaluation.ti], evaluation.status)
    ]
    index_times_h = sorted({evaluation.index_h for _, evaluation in studies})
    return endurance_paper(
        "Thermal endurance", series, levels=[Level(h, hours(h)) for h in index_times_h]
    )


def construction_chart(
    result: RelativeIndex, candidate: Evaluation, reference: Evaluation
) -> Chart:
    at_a = result.temperature_a_c
    at_b = result.temperature_b_c
    index_h = result.index_h
    reference_ti = result.reference_ti
    rte = result.rte
    correlation_h = result.correlation_time_h
    reference_ends_c = [] if result.rti is None else [at_b, reference_ti]
    series = [
        *_study_series(0, "Candidate", candidate, [at_a, rte], result.status),
        *_study_series(3, "Reference", reference, reference_ends_c, result.status),
    ]
    levels = [Level(index_h, f"{hours(index_h)}: the index")]
    labels = []
    if at_a is not None and at_b is not None:
        a, b = (at_a, index_h), (at_b, index_h)
        labels = [
            Label(a, f"A {at_a:.1f}", below=at_a < at_b),
            Label(b, f"B {at_b:.1f}", below=at_a >= at_b),
        ]
        series.append(
            Series(
                key="shift",
                name="A − B",
                points=[b, a],
                line="solid",
                width=3,
                marker=Marker.DIAMOND,
            )
        )
    if rte is not None and correlation_h is not None:
        series.append(
            Series(
                key="correlation",
                name=f"Correlation time, {rough_hours(correlation_h)}",
                points=[(reference_ti, correlation_h), (rte, correlation_h)],
                line="dot",
                marker=Marker.SQUARE,
                hollow=True,
                size=8,
                colour=colours.MUTED,
                hover=[f"The reference at its TI, {reference_ti:.1f}", f"The candidate, {rte:.1f}"],
            )
        )
    return endurance_paper("Construction of the RTI", series, levels=levels, labels=labels)


def _study_series(
    index: int,
    name: str,
    evaluation: Evaluation,
    include_c: Sequence[float | None],
    status: Status,
) -> Iterator[Series]:
    points = evaluation.line_points
    if evaluation.a is not None and evaluation.b is not None:
        line = Line(evaluation.a, evaluation.b)
        span_c = [*(c for c, _ in points), *(c for c in include_c if c is not None)]
        yield Series(
            key=f"line-{index}",
            points=[(c, line.hours(c)) for c in (min(span_c), max(span_c))],
            line="solid" if status == Status.VALID else "dash",
            colour=style(index)["colour"],
        )
    yield Series(
        key=f"sets-{index}", name=name, points=points, hover=hover(points, name), **style(index)
    )
