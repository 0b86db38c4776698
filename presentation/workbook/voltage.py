"""The sheets that lead from the specimens' times to the power law, or to mean voltages."""

from endurance import VoltageEvaluation
from presentation.workbook.cells import Cells, Formula, Sheets, estimate, labelled

_FIRST_ROW = 7


def voltage_sheets(evaluation: VoltageEvaluation) -> Sheets:
    settings = evaluation.settings
    times: list[Cells] = [[f"Voltage, {settings.unit}", "Specimen", "Failure time, h"]]
    points: list[Cells] = []
    for result in (each for each in evaluation.included_sets if each.time_to_failure_h):
        failed = [[t.voltage, t.position, t.time_h] for t in result.times if t.failed]
        rows = range(len(times) + 1, len(times) + 1 + len(failed))
        n = _FIRST_ROW + len(points)
        times += failed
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
        logs = Formula(f"=LOG10(A{n})"), Formula(f"=LOG10(B{n}*C{n})")
        points.append([*point, result.time_scale, *logs])
    x, y = (f"{c}{_FIRST_ROW}:{c}{_FIRST_ROW + len(points) - 1}" for c in "DE")
    line = {"k of these points": f"=-SLOPE({y},{x})", "log10 A": f"=INTERCEPT({y},{x})"}
    calculation: list[Cells] = [
        ["Power law, as in IEC 60727-1, A2"],
        *(labelled(line) if len(points) > 1 else [[], []]),
        [
            "The given k" if evaluation.groups else "Endurance Lab's k, to compare",
            settings.exponent or evaluation.power_law.k,
        ],
        [],
        [times[0][0], "Time, h", "Frequency factor", "log10 V", "log10 h"],
        *points,
    ]
    return {"Calculation": calculation, "Failure times": times}
