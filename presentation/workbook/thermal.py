"""The sheets that lead from the cycles' hours to a TI, or to an RTE."""

from collections.abc import Iterator, Sequence

from endurance import Evaluation, Regression, SinglePointEvaluation
from endurance.changes.evaluate import ROLES
from endurance.files.sheets import column_letter
from endurance.files.writing import Record
from endurance.results import SetResult
from presentation.workbook.cells import (
    CENSORED,
    DEGREES,
    FAILED,
    FIGURE,
    HOURS,
    SMALL,
    Cells,
    Formula,
    Header,
    Sheets,
    Shown,
    estimate,
    failure_time_row,
    labelled,
)

_FAILURE_TIME_COLUMNS = Header(["Temperature, °C", "Specimen", "Time, h", "Status"])


def thermal_sheets(records: Sequence[Record], evaluation: Evaluation, *, status: str) -> Sheets:
    """Make the sheets for a TI."""
    times, spans = _failure_times(records, _included_set_names(records), evaluation.sets)
    points: list[Cells]
    if evaluation.goes_through_means:
        means = evaluation.statistics.means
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
        "Correlation time, h": ("=B5*EXP(B2/(B3+273.15)-B2/(B4+273.15))", HOURS),
        "RTE": ("=B2/(LN(B7/B6)+B2/(B4+273.15))-273.15", DEGREES),
    }
    calculation: list[Cells] = [
        title,
        ["Slope M, K", evaluation.line.slope_k],
        ["Reference's index, °C", evaluation.line.index_c],
        ["Ageing temperature, °C", sets[0].temperature_c],
        *(
            [f"Life of the {role}, h", Shown(life, HOURS)]
            for role, life in zip(ROLES, lives, strict=True)
        ),
        *labelled(formulas),
        ["Endurance Lab's figure, to compare", Shown(evaluation.rte, DEGREES)],
    ]
    roles = [role for role, each in zip(ROLES, sets, strict=True) for _ in range(_rows_of(each))]
    times = [[*row, role] for row, role in zip(times, roles, strict=True)]
    header = Header([*_FAILURE_TIME_COLUMNS, "Set"])
    return {"Calculation": calculation, "Failure times": [header, *times]}


def _rows_of(result: SetResult) -> int:
    return len(result.failures) + len(result.survivors) + bool(result.withdrawn)


def _included_set_names(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(r["set"] for r in records if r.get("set") and not r["excluded"]))


def _failure_times(
    records: Sequence[Record], names: Sequence[str], sets: Sequence[SetResult]
) -> tuple[list[Cells], list[range]]:
    """Return a row for each specimen that counts, and for each set the rows of its failures."""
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
            rows.append(failure_time_row(result.temperature_c, failure.position, time_h, FAILED))
        spans.append(range(first, len(rows) + 2))
        rows += (
            failure_time_row(result.temperature_c, each.position, each.time_h, CENSORED)
            for each in result.survivors
        )
        if result.withdrawn:
            rows.append([result.temperature_c, None, None, f"{result.withdrawn} withdrawn"])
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
    if evaluation.ti is None:
        yield [evaluation.no_ti_reason]
        return
    first = 17
    w, x, y = (f"{column}{first}:{column}{first + len(points) - 1}" for column in "CDE")
    yield ["Index time, h", Shown(evaluation.index_h, "#,##0")]
    formulas = {
        "N": (f"=SUM({w})", "0"),
        "Sum of X": (f"=SUMPRODUCT({w},{x})", SMALL),
        "Sum of Y": (f"=SUMPRODUCT({w},{y})", FIGURE),
        "Sum of X²": (f"=SUMPRODUCT({w},{x},{x})", SMALL),
        "Sum of XY": (f"=SUMPRODUCT({w},{x},{y})", SMALL),
        "b": ("=(B3*B7-B4*B5)/(B3*B6-B4^2)", DEGREES),
        "a": ("=(B5-B8*B4)/B3", FIGURE),
        "Temperature at the index time, °C": ("=B8/(LOG10(B2)-B9)-273", "0.00"),
        "Halving interval, K": ("=B8/(LOG10(B2/2)-B9)-273-B10", DEGREES),
        "r of these points": (f"=CORREL({x},{y})", FIGURE),
    }
    yield from labelled(formulas)
    yield ["Endurance Lab's figure, to compare", Shown(evaluation.ti, "0.00")]
    yield ["Status of the study", status]
    yield []
    yield Header(
        ["Temperature, °C", "Time to failure, h", "Weight", "X = 1/(°C + 273)", "Y = log10 h"]
    )
    for row, (temperature_c, time_h, weight) in enumerate(points, start=first):
        axes = Shown(Formula(f"=1/(A{row}+273)"), SMALL), Shown(Formula(f"=LOG10(B{row})"), FIGURE)
        yield [temperature_c, Shown(time_h, HOURS), weight, *axes]
