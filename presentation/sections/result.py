"""A thermal endurance study's findings, and the observations that its result rests on."""

import statistics
from collections.abc import Iterator, Sequence
from itertools import groupby

from endurance import Evaluation
from endurance.material.curves import Ageing
from endurance.protocols import AnyEvaluation
from endurance.results import SetResult
from endurance.wording import celsius, count, figure, hours, number, series
from presentation import blocks, summary
from presentation.blocks import Section

SPECIMEN_TIMES_TITLE = "Specimen times to failure, h"


def findings_section(evaluation: AnyEvaluation) -> Section:
    notes = [blocks.text(note, minor=True) for note in evaluation.notes]
    return Section(
        "Findings", [blocks.findings(evaluation.findings, evaluation.deviations), *notes]
    )


def excluded_sections(evaluation: Evaluation) -> Iterator[Section]:
    clause = evaluation.standard_profile.clause("linearity")
    allowed = f"Allowed by clause {clause}" if clause else "Allowed by the standard"
    rows = [
        [
            celsius(each.temperature_c),
            summary.time_to_failure(each),
            "Deviation from the standard" if each.deviation else allowed,
            each.reason,
        ]
        for each in evaluation.excluded_sets
    ]
    if rows:
        columns = ["Set", "Time to failure", "Basis of exclusion", "Reason"]
        yield Section("Excluded sets", [blocks.table(columns, rows)])


def proof_test_sections(sets: Sequence[SetResult]) -> Iterator[Section]:
    """List the sets' cycles and failures, or only their times where no cycle is known."""
    cycles = [
        (celsius(each.temperature_c), _runs(each.cycle_hours)) for each in sets if each.cycle_hours
    ]
    if cycles:
        yield Section("Ageing cycles", [blocks.facts(cycles)])
    if any(each.cycles_run for each in sets if each.failures):
        yield _failures_by_cycle(sets)
    else:
        yield from failure_time_sections(sets, SPECIMEN_TIMES_TITLE)


def _runs(cycle_hours: Sequence[float]) -> str:
    runs = (f"{count(len(list(run)), 'cycle')} of {hours(h)}" for h, run in groupby(cycle_hours))
    return ", then ".join(runs)


def _failures_by_cycle(sets: Sequence[SetResult]) -> Section:
    rows = []
    for each in sets:
        for (cycle, time_h), tied in groupby(each.failures, lambda f: (f.cycle, f.time_h)):
            positions = [failure.position for failure in tied]
            listed = series(positions) if all(positions) else "–"
            at = celsius(each.temperature_c)
            rows.append([at, str(cycle or "–"), hours(time_h), str(len(positions)), listed])
    columns = ["Set", "Cycle", "Failure time", "Failed", "Positions"]
    return Section("Specimen failure times", [blocks.table(columns, rows, figures=range(4))])


def failure_time_sections(sets: Sequence[SetResult], title: str) -> Iterator[Section]:
    times = [
        (
            celsius(each.temperature_c),
            "; ".join(_time_figure(f.time_h) for f in each.failures),
        )
        for each in sets
        if each.failures
    ]
    if times:
        yield Section(title, [blocks.facts(times)])


def _time_figure(time_h: float) -> str:
    return number(time_h, 0 if time_h >= 1000 else 1 if time_h >= 10 else 4)


def measured_value_sections(ageing: Ageing) -> Iterator[Section]:
    rows = [
        [
            celsius(curve.temperature_c),
            hours(group.time_h) + (" *" if group.time_h in curve.fitted_times_h else ""),
            figure(group.mean, 4),
            "; ".join(figure(value, 15) for value in group.values),
        ]
        for curve in ageing.curves
        for group in curve.groups
    ]
    if unaged := ageing.unaged_values:
        listed = "; ".join(figure(value, 15) for value in unaged)
        rows.insert(0, ["Unaged", "0 h", figure(statistics.fmean(unaged), 4), listed])
    content = [blocks.table(["Set", "Aged", "Mean", "Values"], rows, figures=range(3))]
    if ageing.curve:
        content.append(blocks.text("* The curve is fitted to these.", minor=True))
    if rows:
        yield Section("Measured values", content)
