"""What the ovens' logs say about a study's cycles, and all findings on its equipment."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from ageing.studies.calibrations import calibration_findings
from ageing.studies.loading import oven_times_of
from ageing.studies.models import SpecimenSet, Stay, StayLog, Study
from core.snapshots import once_per_snapshot
from endurance import AgedSet, Finding, MeasuredSet, Profile, Severity
from endurance.documents import as_document, from_document
from endurance.exposure import Event, Exposure, summarise
from endurance.findings import Rule
from endurance.lives import mean_c
from endurance.wording import celsius, hours, numbered

EXCURSION = Rule("oven_excursion", Severity.WARNING, "Oven excursion")
GAP = Rule("oven_log_gap", Severity.WARNING, "Gap in the oven's log")

_Set = TypeVar("_Set", AgedSet, MeasuredSet)


@dataclass(frozen=True)
class LoggedCycle:
    specimen_set: SpecimenSet
    number: int
    stays: Sequence[Stay]
    exposures: Sequence[Exposure]

    @cached_property
    def hours_at(self) -> list[tuple[float, float]]:
        return [pair for each in self.exposures for pair in each.hours_at]

    @property
    def mean_c(self) -> float | None:
        return mean_c(self.hours_at)

    @property
    def events(self) -> list[Event]:
        return [event for each in self.exposures for event in each.events]

    @property
    def peak_c(self) -> float | None:
        peaks = [event.peak_c for event in self.events if event.peak_c is not None]
        return max(peaks, key=lambda c: abs(c - self.specimen_set.temperature_c), default=None)

    @property
    def excursion_h(self) -> float:
        return float(sum(each.excursion_h for each in self.exposures))

    @property
    def gap_h(self) -> float:
        return float(sum(each.gap_h for each in self.exposures))


@once_per_snapshot
def new_log_summaries(study: Study) -> dict[int, StayLog]:
    """Summarise the oven logs of the finished stays that lack a summary, keyed by the stay's id.

    Whoever stores an evaluation of the same revision stores these with it.
    """
    summaries = {}
    for oven_time in oven_times_of(study):
        for stay in oven_time.stays:
            if stay.unloaded_at and stay.oven and not hasattr(stay, "log"):
                rows = stay.oven.readings.filter(at_s__range=stay.span).order_by("at_s")
                times, values = np.array(rows.values_list("at_s", "temperature_c")).reshape(-1, 2).T
                exposure = summarise(
                    times,
                    values,
                    oven_time.heated(stay),
                    oven_time.specimen_set.temperature_c,
                    study.profile.oven_tolerance_k,
                )
                document = exposure and as_document(exposure)
                summaries[stay.pk] = StayLog(stay_id=stay.pk, exposure=document)
    return summaries


@once_per_snapshot
def logged_cycles(study: Study) -> list[LoggedCycle]:
    """List the cycles of the included sets for which the ovens have readings."""
    new = new_log_summaries(study)
    stays = [stay for each in oven_times_of(study) for stay in each.stays]
    by_cycle = defaultdict(list)
    for stay in sorted(stays, key=lambda each: (each.specimen_set.temperature_c, each.loaded_at)):
        log = new.get(stay.pk) or getattr(stay, "log", None)
        if log and log.exposure and not stay.specimen_set.exclusion_reason:
            exposure = from_document(Exposure, log.exposure)
            by_cycle[stay.specimen_set, stay.cycle].append((stay, exposure))
    return [
        LoggedCycle(specimen_set, number, *zip(*logged, strict=True))
        for (specimen_set, number), logged in by_cycle.items()
    ]


def with_logged_means(study: Study, sets: Sequence[_Set]) -> list[_Set]:
    """Give each set the mean temperature that its ovens logged, where they have readings."""
    hours_at: dict[int | None, list[tuple[float, float]]] = defaultdict(list)
    for cycle in logged_cycles(study):
        hours_at[cycle.specimen_set.pk] += cycle.hours_at
    return [replace(x, logged_c=mean_c(hours_at[x.id])) if x.id in hours_at else x for x in sets]


def equipment_findings(study: Study) -> list[Finding]:
    by_set = defaultdict(list)
    for cycle in logged_cycles(study):
        by_set[cycle.specimen_set].append(cycle)
    findings: list[Finding] = []
    for specimen_set, cycles in by_set.items():
        findings += _log_findings(specimen_set.temperature_c, cycles, study.profile)
    return [*findings, *calibration_findings(study)]


def _log_findings(
    temperature_c: float, cycles: Sequence[LoggedCycle], profile: Profile
) -> Iterator[Finding]:
    if peaks := {each.number: each.peak_c for each in cycles if each.peak_c is not None}:
        total_h = sum(each.excursion_h for each in cycles)
        peak_c = max(peaks.values(), key=lambda c: abs(c - temperature_c))
        yield EXCURSION.finding(
            f"At {celsius(temperature_c)}, the log shows the oven over "
            f"{celsius(profile.oven_tolerance_k)} off for "
            f"{hours(total_h)} in {numbered('cycle', peaks)}, reaching {celsius(peak_c)}.",
            "The study's Ovens page shows how far that could move the TI.",
            temperature_c,
            clause=profile.clause("oven"),
            parameters={"cycle_numbers": list(peaks), "excursion_h": total_h, "peak_c": peak_c},
        )
    if gaps := {each.number: each.gap_h for each in cycles if each.gap_h}:
        yield GAP.finding(
            f"At {celsius(temperature_c)}, the log has no readings for "
            f"{hours(sum(gaps.values()))} of {numbered('cycle', gaps)}.",
            "Upload the missing readings. If the oven was off, record an interruption.",
            temperature_c,
            parameters={"cycle_numbers": list(gaps), "gap_h": sum(gaps.values())},
        )
