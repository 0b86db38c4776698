"""Each cycle's logged temperature, and how far it could move the study's TI."""

import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import cast

from ageing.studies.equipment_findings import LoggedCycle, logged_cycles
from ageing.studies.evaluations import current_evaluation
from ageing.studies.models import Study
from core import audit
from core.snapshots import snapshot
from endurance import DataError, Evaluation
from endurance.exposure import equivalent_h
from endurance.wording import celsius


@dataclass(frozen=True, kw_only=True)
class LogEvent:
    """An excursion, or without `peak_c` a gap."""

    started_at: datetime
    ended_at: datetime
    peak_c: float | None


@dataclass(frozen=True, kw_only=True)
class CycleConditions:
    set: int
    temperature_c: float
    cycle: int
    oven: int | None
    started_at: datetime
    ended_at: datetime
    hours: float | None
    """The cycle's recorded hours, or None until it is recorded."""
    logged_h: float
    mean_c: float | None
    """The mean temperature over the logged hours."""
    equivalent_h: float | None
    excursion_h: float
    gap_h: float
    events: tuple[LogEvent, ...]


@dataclass(frozen=True, kw_only=True)
class OvenConditions:
    cycles: tuple[CycleConditions, ...]
    ti: float | None
    ti_with_equivalent_hours: float | None
    forecast_ti: float | None
    forecast_ti_with_equivalent_hours: float | None
    """The forecast TI with equivalent hours. Unlike the line, it includes unfinished sets."""
    reason: str | None


@snapshot()
def oven_conditions(study: Study) -> OvenConditions:
    study = audit.lock(Study, study.pk)
    evaluation = current_evaluation(study, Evaluation)
    method = study.method
    slope_k = _slope_k(evaluation)
    entries = defaultdict(list)
    for entry in method.entries(specimen_set__study=study):
        entries[entry.specimen_set_id].append(entry)
    recorded_h = {pk: method.cycle_hours(set_entries) for pk, set_entries in entries.items()}
    cycles = [
        _cycle_conditions(each, recorded_h.get(each.specimen_set.pk, {}).get(each.number), slope_k)
        for each in logged_cycles(study)
    ]
    hours_override = {(c.set, c.cycle): c.equivalent_h for c in cycles if c.equivalent_h}
    adjusted = None
    reason = None
    if not cycles:
        reason = "No finished cycle has both its times and readings of its oven."
    elif not hours_override:
        reason = "Equivalent hours need the study's slope, and a recorded cycle with readings."
    else:
        try:
            adjusted = cast(Evaluation, method.prepare(study, hours_override)())
        except DataError:
            worst = max(
                cycles, key=lambda each: abs(math.log((each.equivalent_h or 1) / (each.hours or 1)))
            )
            reason = (
                f"The log of cycle {worst.cycle} at {celsius(worst.temperature_c)} gives no "
                "believable hours. If it has a sensor's glitch, remove that on the oven's page."
            )
    return OvenConditions(
        cycles=tuple(cycles),
        ti=evaluation.ti,
        ti_with_equivalent_hours=adjusted.ti if adjusted else None,
        forecast_ti=evaluation.forecast.ti,
        forecast_ti_with_equivalent_hours=_moved_forecast(evaluation, adjusted)
        if adjusted
        else None,
        reason=reason,
    )


def _moved_forecast(evaluation: Evaluation, adjusted: Evaluation) -> float | None:
    """Move the forecast as the likelihood fit moves. Its own draws would move in whole cycles."""
    ti = evaluation.forecast.ti
    before, after = (each.likelihood.lognormal.ti for each in (evaluation, adjusted))
    return None if ti is None or before is None or after is None else ti + after - before


def _slope_k(evaluation: Evaluation) -> float | None:
    """Take the slope from the line, or before there is one from the likelihood fit."""
    slope_k = evaluation.b * math.log(10) if evaluation.b else evaluation.likelihood.lognormal.slope
    return slope_k if slope_k and slope_k > 0 else None


def _cycle_conditions(
    logged: LoggedCycle, hours: float | None, slope_k: float | None
) -> CycleConditions:
    set_point_c = logged.specimen_set.temperature_c
    first = logged.stays[0]
    last = logged.stays[-1]
    equivalent = (
        equivalent_h(hours, logged.hours_at, set_point_c, slope_k) if hours and slope_k else None
    )
    return CycleConditions(
        set=logged.specimen_set.pk,
        temperature_c=set_point_c,
        cycle=logged.number,
        oven=last.oven_id,
        started_at=first.loaded_at,
        ended_at=_utc_datetime(last.span[1]),
        hours=hours,
        logged_h=math.fsum(h for _, h in logged.hours_at),
        mean_c=logged.mean_c,
        equivalent_h=equivalent,
        excursion_h=logged.excursion_h,
        gap_h=logged.gap_h,
        events=tuple(
            LogEvent(
                started_at=_utc_datetime(e.start_s),
                ended_at=_utc_datetime(e.end_s),
                peak_c=e.peak_c,
            )
            for e in logged.events
        ),
    )


def _utc_datetime(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)
