"""The sheets that lead from the cycles' hours to a TI, or to an RTE."""

from collections.abc import Iterator, Sequence

from endurance import Evaluation, Regression, SinglePointEvaluation
from endurance.changes.evaluate import ROLES
from endurance.files.sheets import column_letter
from endurance.files.writing import Record
from endurance.results import SetResult
from endurance.variance.verdict import SetMean
from presentation.workbook.cells import Cells, Formula, Sheets, estimate, labelled

_FAILURE_TIME_COLUMNS = ["Temperature, °C", "Specimen", "Failure time, h"]


def thermal_sheets(
    records: Sequence[Record], evaluation: Evaluation, *, status: str, means: Sequence[SetMean]
) -> Sheets:
    """Make the sheets for a TI. If there are `means`, the line goes through those."""
    times, spans = _failure_times(records, _included_set_names(records), evaluation.sets)
    points: list[Cells]
    if means:
        points = [[each.temperature_c, each.time_h, each.failed] for each in means]
    else:
        points = list(_points(evaluation, spans))
    return {
        "Calculation": list(_calculation(evaluation, points, status)),
        "Failure times": [_FAILURE_TIME_COLUMNS, *times],
    }


def single_point_sheets(records: Sequence[Record], evaluation: SinglePointEvaluation) -> Sheets:
    title = ["Relative thermal endurance index, as in IEC 61858-2, 9.2"]
    if evaluation.rte is None:
        return {"Calculation": [title, [evaluation.reason]]}
    names = [name for role in ROLES for name in _included_set_names(records) if name.endswith(role)]
    sets = evaluation.included_sets
    times, spans = _failure_times(records, names, sets)
    lives = (
        estimate(evaluation.estimator, rows, s.specimens)
        for s, rows in zip(sets, spans, strict=True)
    )
    formulas = {
        "Correlation time, h": "=B5*EXP(B2/(B3+273.15)-B2/(B4+273.15))",
        "RTE": "=B2/(LN(B7/B6)+B2/(B4+273.15))-273.15",
    }
    calculation: list[Cells] = [
        title,
        ["Slope M, K", evaluation.line.slope_k],
        ["Reference's index, °C", evaluation.line.index_c],
        ["Ageing temperature, °C", sets[0].temperature_c],
        *([f"Life of the {role}, h", life] for role, life in zip(ROLES, lives, strict=True)),
        *labelled(formulas),
        ["Endurance Lab's figure, to compare", evaluation.rte],
    ]
    return {"Calculation": calculation, "Failure times": [_FAILURE_TIME_COLUMNS, *times]}


def _included_set_names(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(r["set"] for r in records if r.get("set") and not r["excluded"]))


def _failure_times(
    records: Sequence[Record], names: Sequence[str], sets: Sequence[SetResult]
) -> tuple[list[Cells], list[range]]:
    """Return the rows of failure times, and for each set the range of its row numbers."""
    rows: list[Cells] = []
    spans = []
    for label, result in zip(names, sets, strict=True):
        cycle_rows = [
            n for n, r in enumerate(records, start=2) if r["set"] == label and r.get("cycle")
        ]
        first = len(rows) + 2
        for failure in result.failures:
            time_h: float | Formula = failure.time_h
            if cycle_rows and failure.cycle:
                hours = column_letter(list(records[0]).index("hours"))
                last = cycle_rows[failure.cycle - 1]
                time_h = Formula(
                    f"=SUM(Data!{hours}{cycle_rows[0]}:{hours}{last})-Data!{hours}{last}/2"
                )
            rows.append([result.temperature_c, failure.position, time_h])
        spans.append(range(first, len(rows) + 2))
    return rows, spans


def _points(evaluation: Evaluation, spans: Sequence[range]) -> Iterator[Cells]:
    """Yield the temperature, time and weight of each point of the regression."""
    for result, rows in zip(evaluation.sets, spans, strict=True):
        temperature_c = result.temperature_c
        if result.time_to_failure_h is None:
            continue
        if evaluation.regression == Regression.SPECIMENS:
            yield from ([temperature_c, Formula(f"='Failure times'!C{row}"), 1] for row in rows)
        elif not rows:
            yield [temperature_c, result.time_to_failure_h, 1]
        else:
            yield [temperature_c, estimate(evaluation.estimator, rows, result.specimens), 1]


def _calculation(evaluation: Evaluation, points: Sequence[Cells], status: str) -> Iterator[Cells]:
    yield ["Regression line, as in IEC 60172, Appendix A"]
    if evaluation.b is None:
        yield [evaluation.no_ti_reason]
        return
    first = 17
    w, x, y = (f"{column}{first}:{column}{first + len(points) - 1}" for column in "CDE")
    yield ["Index time, h", evaluation.index_h]
    formulas = {
        "N": f"=SUM({w})",
        "Sum of X": f"=SUMPRODUCT({w},{x})",
        "Sum of Y": f"=SUMPRODUCT({w},{y})",
        "Sum of X²": f"=SUMPRODUCT({w},{x},{x})",
        "Sum of XY": f"=SUMPRODUCT({w},{x},{y})",
        "b": "=(B3*B7-B4*B5)/(B3*B6-B4^2)",
        "a": "=(B5-B8*B4)/B3",
        "Temperature at the index time, °C": "=B8/(LOG10(B2)-B9)-273",
        "Halving interval, K": "=B8/(LOG10(B2/2)-B9)-273-B10",
        "r of these points": f"=CORREL({x},{y})",
    }
    yield from labelled(formulas)
    yield ["Endurance Lab's figure, to compare", evaluation.ti]
    yield ["Status of the study", status]
    yield []
    yield ["Temperature, °C", "Time to failure, h", "Weight", "X = 1/(°C + 273)", "Y = log10 h"]
    for row, point in enumerate(points, start=first):
        yield [*point, Formula(f"=1/(A{row}+273)"), Formula(f"=LOG10(B{row})")]
