"""From a validation case's file and arguments to its results, under the evaluation's JSON keys."""

import csv
import math
from collections import defaultdict

from tests.oracle import likelihood, material, variance, voltage, wire


def calculate(path, arguments):
    """Return the results of one case. The start of its name says which calculation it needs."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = [{key: _number(text) for key, text in row.items()} for row in csv.DictReader(file)]
    options = dict(zip(arguments[::2], arguments[1::2], strict=True))
    match path.stem.split("-", 1):
        case ["wire", _]:
            return wire.evaluate(_cycle_logs(rows), options["--estimator"])
        case ["statistics", _]:
            return _statistics(_cycle_logs(rows))
        case ["measured", "destructive"]:
            return _measured(material.destructive_times(rows, options["--end-point"]))
        case ["measured", "non-destructive"]:
            return _measured(material.non_destructive_times(rows, options["--end-point"]))
        case ["voltage", "fixed"]:
            return voltage.fixed_levels(rows)
        case ["voltage", "steps"]:
            return {"groups": [voltage.rising_steps(rows, float(options["--exponent"]))]}
    raise LookupError(f"There is no calculation for the case {path.stem}.")


def _number(text):
    try:
        return float(text)
    except ValueError:
        return text


def _cycle_logs(rows):
    by_temperature = defaultdict(list)
    for row in sorted(rows, key=lambda row: (row["temperature_c"], row["cycle"])):
        by_temperature[row["temperature_c"]].append(row)
    return [wire.CycleLog.from_rows(each) for each in by_temperature.values()]


def _statistics(logs):
    observations = []
    for log in logs:
        x = 1 / (log.temperature_c + 273.15)
        observations += [(x, failure.passed_h, failure.failed_h) for failure in log.failures]
        observations += [(x, log.total_h, math.inf)] * (log.specimens - len(log.failures))
    result = {"likelihood": likelihood.fit_both(observations)}
    if all(2 * len(log.failures) > log.specimens for log in logs):
        result["statistics"] = variance.analyse(
            [(log.temperature_c, log.specimens, [f.time_h for f in log.failures]) for log in logs]
        )
    return result


def _measured(times_by_temperature):
    sets = [
        (temperature_c, len(times_h), [time_h for time_h in times_h if time_h is not None])
        for temperature_c, times_h in times_by_temperature.items()
    ]
    return {"statistics": variance.analyse(sets)}
