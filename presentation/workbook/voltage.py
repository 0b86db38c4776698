"""The sheets that lead from the specimens' times to the power law, or to mean voltages."""

from endurance import VoltageEvaluation
from presentation.workbook.cells import (
    CENSORED,
    FAILED,
    FIGURE,
    HOURS,
    Cells,
    Formula,
    Header,
    Sheets,
    Shown,
    estimate,
    failure_time_row,
    labelled,
)

_FIRST_ROW = 7


def voltage_sheets(evaluation: VoltageEvaluation) -> Sheets:
    settings = evaluation.settings
    times: list[Cells] = [Header([f"Voltage, {settings.unit}", "Specimen", "Time, h", "Status"])]
    points: list[Cells] = []
    for result in evaluation.included_sets:
        rows = range(len(times) + 1, len(times) + 1 + result.failed)
        n = _FIRST_ROW + len(points)
        times += (
            failure_time_row(t.voltage, t.position, t.time_h, FAILED if t.failed else CENSORED)
            for t in sorted(result.times, key=lambda each: not each.failed)
        )
        if not result.time_to_failure_h:
            continue
        point: Cells
        if evaluation.groups:
            volts, hours = (f"'Failure times'!{c}{rows.start}:{c}{rows.stop - 1}" for c in "AC")
            middle = (
                f"'Failure times'!C{rows[at]}" for at in ((len(rows) - 1) // 2, len(rows) // 2)
            )
            mean = f"=SUMPRODUCT({volts},({hours}/B{n})^(1/{settings.exponent}))/{len(rows)}"
            point = [Formula(mean), Formula(f"=AVERAGE({','.join(middle)})")]
        else:
            point = [result.voltage, estimate(settings.estimator, rows, result.specimens)]
        logs = (Shown(Formula(f"=LOG10({each})"), FIGURE) for each in (f"A{n}", f"B{n}*C{n}"))
        points.append([Shown(point[0], "0.0##"), Shown(point[1], HOURS), result.time_scale, *logs])
    x, y = (f"{c}{_FIRST_ROW}:{c}{_FIRST_ROW + len(points) - 1}" for c in "DE")
    line = {
        "k of these points": (f"=-SLOPE({y},{x})", "0.00"),
        "log10 A": (f"=INTERCEPT({y},{x})", FIGURE),
    }
    calculation: list[Cells] = [
        ["Power law, as in IEC 60727-1, A2"],
        *(labelled(line) if len(points) > 1 else [[], []]),
        [
            "The given k" if evaluation.groups else "Endurance Lab's k, to compare",
            Shown(settings.exponent or evaluation.power_law.k, "0.00"),
        ],
        [],
        Header([times[0][0], "Time, h", "Frequency factor", "log10 V", "log10 h"]),
        *points,
    ]
    return {"Calculation": calculation, "Failure times": times}
