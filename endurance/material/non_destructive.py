"""Each specimen's time is where its own curve first crosses the end point."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from endurance import limits
from endurance.errors import DataError
from endurance.estimators import Estimator
from endurance.findings import Finding, Rule, Severity
from endurance.lives import Life
from endurance.material.curves import AgeingCurve
from endurance.material.readings import MeasuredSet, Reading, Threshold
from endurance.material.reduced import ReducedSet, as_aged_set
from endurance.profiles.profile import Profile
from endurance.results import SetResult
from endurance.thermal.set_rules import cycle_findings, size_findings
from endurance.wording import celsius, numbered

# Reading times count as geometric if each is this many times the last, within a tolerance that
# lets 24, 48, 96, 168, 336 h and a series of 1, 2, 5 pass.
_GEOMETRIC_RATIO = 1.2
_RATIO_TOLERANCE = 1.3
_GEOMETRIC_MIN_READINGS = 3

PAST_AT_START = Rule("past_end_point_at_start", Severity.ERROR, "Past the end point at once")


def reduce_set(
    measured: MeasuredSet, threshold: Threshold | None, estimator: Estimator, profile: Profile
) -> ReducedSet:
    """Find each specimen's time to the end point in hours, and from those the set's.

        t = t1 + (t2 − t1) · (end point − v1) / (v2 − v1)

    (t1, v1) and (t2, v2) are the readings on either side of the first crossing. IEC 60216-1, 12.3 b
    reads the time from the specimen's own curve; interpolating linearly is our choice. A specimen
    that has not crossed is censored at its last reading.
    """
    by_position: dict[int, list[Reading]] = defaultdict(list)
    for position in range(1, (measured.specimens or 0) + 1):
        by_position[position] = []
    for reading in sorted(measured.readings, key=lambda each: each.time_h):
        if reading.position is None:
            raise DataError("A non-destructive reading needs its specimen's position.")
        by_position[reading.position].append(reading)
    cycle_of = {time_h: number for number, time_h in enumerate([0, *measured.times_h])}
    lives = []
    unbounded = []
    for position, readings in sorted(by_position.items()):
        life, start_known = _life(
            readings, threshold, cycle_of, withdrawn=position in measured.withdrawn
        )
        lives.append(replace(life, position=position))
        if not start_known:
            unbounded.append(position)
    specimen_set = as_aged_set(measured, lives)
    result = SetResult.of(specimen_set, estimator)
    if is_geometric(measured.times_h):
        profile = replace(profile, min_cycles=min(profile.min_cycles, _GEOMETRIC_MIN_READINGS))
    findings = (
        *size_findings(result, profile, profile.min_measured_specimens),
        *cycle_findings(result, estimator, profile),
        *_past_at_start(measured.temperature_c, unbounded, profile),
    )
    return ReducedSet(
        specimen_set=specimen_set, result=result, curve=AgeingCurve.of(measured), findings=findings
    )


def is_geometric(times_h: Sequence[float]) -> bool:
    """Return whether reading times follow a geometric series, which IEC 60216-1, 8 e allows.

    Such a series reaches the end point in few readings, so the rule of nine cycles cannot apply.
    That three readings are then needed is our own rule.
    """
    ratios = [later / earlier for earlier, later in pairwise(times_h)]
    gaps_h = [later - earlier for earlier, later in pairwise(times_h)]
    return (
        len(times_h) >= _GEOMETRIC_MIN_READINGS
        and _GEOMETRIC_RATIO <= min(ratios) <= max(ratios) <= _RATIO_TOLERANCE * min(ratios)
        and all(later > 1.1 * earlier for earlier, later in pairwise(gaps_h))
    )


def _life(
    readings: Sequence[Reading],
    threshold: Threshold | None,
    cycle_of: dict[float, int],
    *,
    withdrawn: bool,
) -> tuple[Life, bool]:
    """Return a specimen's life, and whether a value from before the end point is known."""
    before = (
        None
        if threshold is None or threshold.initial is None
        else Reading(time_h=0, value=threshold.initial)
    )
    for reading in readings if threshold else ():
        if threshold and threshold.passed(reading.value):
            if withdrawn:
                break
            known = before is not None and reading.time_h > 0
            return _crossing(before, reading, threshold, cycle_of[reading.time_h]), known
        before = reading
    survived_h = before.time_h if before else 0
    survivor = Life(
        hours=survived_h, failed=False, cycles=cycle_of[survived_h], withdrawn=withdrawn
    )
    return survivor, True


def _crossing(before: Reading | None, after: Reading, threshold: Threshold, cycle: int) -> Life:
    """Return the life interpolated between two readings, or half the time to a lone one."""
    if not after.time_h:
        return Life(hours=0, failed=False, cycles=0)
    shortest_h = limits.LIFE_HOURS.low
    if before is None:
        hours = max(after.time_h / 2, shortest_h)
        return Life(hours=hours, cycles=cycle, between_h=(0, after.time_h))
    share = (threshold.value - before.value) / (after.value - before.value)
    hours = before.time_h + share * (after.time_h - before.time_h)
    return Life(hours=min(max(hours, shortest_h), after.time_h), cycles=cycle)


def _past_at_start(at_c: float, positions: Sequence[int], profile: Profile) -> Iterator[Finding]:
    if positions:
        yield PAST_AT_START.finding(
            f"At {celsius(at_c)}, the first reading of {numbered('specimen', positions)} is "
            "already past the end point, so the curve shows no crossing.",
            "Record the unaged values, or withdraw a specimen that was faulty from the start.",
            at_c,
            clause=profile.clause("end_point"),
            parameters={"positions": list(positions)},
        )
