"""The temperature index of a wire, and the rules that void it (IEC 172:1987)."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Failure:
    cycle: int
    passed_h: float
    failed_h: float

    @property
    def time_h(self):
        """The failure time is midway between the last test passed and the one failed (8.1)."""
        return (self.passed_h + self.failed_h) / 2


@dataclass(frozen=True)
class CycleLog:
    temperature_c: float
    specimens: int
    cycles: int
    total_h: float
    failures: list

    @classmethod
    def from_rows(cls, rows):
        failures = []
        total_h = 0
        for row in rows:
            failure = Failure(row["cycle"], total_h, total_h + row["hours"])
            failures += [failure] * int(row["failed"])
            total_h += row["hours"]
        first = rows[0]
        return cls(first["temperature_c"], int(first["specimens"]), len(rows), total_h, failures)


def evaluate(logs, estimator):
    """Return the sets' results, the line, the errors and the status. `logs` run coolest first."""
    sets = [_set_result(log, estimator) for log in logs]
    finished = [each for each in sets if each["time_to_failure_h"] is not None]
    line = _line(finished)
    complete = len(finished) == len(sets)
    errors = {code for each in finished for code in _set_errors(each)}

    for log, each in zip(logs, sets, strict=True):
        if log.specimens < 11:
            errors.add("too_few_specimens")
        # A set that is unfinished after 20 cycles can only end with more.
        if each["time_to_failure_h"] is None and log.cycles >= 20:
            errors.add("cycles_above_20")
    errors |= set(_study_errors(sets, line, complete))

    if not complete:
        status = "incomplete"
    elif errors:
        status = "not_valid"
    else:
        status = "valid"
    return {**line, "sets": sets, "error_codes": sorted(errors), "status": status}


def _set_result(log, estimator):
    """Return a set's time and cycles to failure, or None for both while they are unknown (8.2)."""
    n = log.specimens
    time_h = None
    cycles = None
    if estimator == "median" and len(log.failures) > n / 2:
        ranks = [(n + 1) // 2] if n % 2 else [n // 2, n // 2 + 1]
        middle = [log.failures[rank - 1] for rank in ranks]
        time_h = sum(failure.time_h for failure in middle) / len(middle)
        cycles = sum(failure.cycle for failure in middle) / len(middle)
    elif estimator == "log-mean" and len(log.failures) == n:
        time_h = 10 ** (sum(math.log10(failure.time_h) for failure in log.failures) / n)
        cycles = sum(failure.cycle for failure in log.failures) / n
    return {
        "temperature_c": log.temperature_c,
        "specimens": n,
        "failed": len(log.failures),
        "time_to_failure_h": time_h,
        "cycles_to_failure": cycles,
    }


def _line(sets):
    """Fit Y = a + b·X by the sums of Appendix A, and read the temperatures from it."""
    n = len(sets)
    xs = [1 / (each["temperature_c"] + 273) for each in sets]
    ys = [math.log10(each["time_to_failure_h"]) for each in sets]
    sxy = n * sum(x * y for x, y in zip(xs, ys, strict=True)) - sum(xs) * sum(ys)
    sxx = n * sum(x * x for x in xs) - sum(xs) ** 2
    syy = n * sum(y * y for y in ys) - sum(ys) ** 2
    b = sxy / sxx
    a = (sum(ys) - b * sum(xs)) / n
    if b <= 0:
        return {"a": a, "b": b, "ti": None}

    def temperature_c(hours):
        return b / (math.log10(hours) - a) - 273

    return {
        "a": a,
        "b": b,
        "r": sxy / math.sqrt(sxx * syy),
        "ti": temperature_c(20_000),
        "hic": temperature_c(10_000) - temperature_c(20_000),
        "temperature_at_2000_h": temperature_c(2000),
    }


def _set_errors(finished):
    """Yield the limits of clause 6 that a finished set breaks."""
    if finished["cycles_to_failure"] < 8:
        yield "cycles_below_8"
    if finished["cycles_to_failure"] > 20:
        yield "cycles_above_20"
    if finished["time_to_failure_h"] < 100:
        yield "life_below_100_h"


def _study_errors(sets, line, complete):
    """Yield the limits of clauses 6 and 8.3 that the study as a whole breaks."""
    coolest = sets[0]
    if len(sets) < 3:
        yield "too_few_temperatures"
    if coolest["time_to_failure_h"] is not None and coolest["time_to_failure_h"] <= 5000:
        yield "lowest_life_not_above_5000_h"
    if line["ti"] is None:
        yield "no_ageing_trend"
        return
    if line["r"] < 0.95:
        yield "non_linear"
    if complete and coolest["temperature_c"] - line["ti"] > 25:
        yield "extrapolation_above_25"
