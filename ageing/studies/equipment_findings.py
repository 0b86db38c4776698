"""Findings on a study's cycles that come from oven logs and from calibrations."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from django.db.models import prefetch_related_objects
from django.utils import formats, timezone

from ageing.ovens.models import Oven, ProofTester
from ageing.studies.models import SpecimenSet, Stay, StayLog, Study
from ageing.studies.oven_time import OvenTime
from endurance import Finding, Severity
from endurance.documents import as_document, from_document
from endurance.exposure import Event, Exposure, mean_c, summarise
from endurance.findings import Rule
from endurance.wording import celsius, hours, numbered

EXCURSION = Rule("oven_excursion", Severity.WARNING, "Oven excursion")
GAP = Rule("oven_log_gap", Severity.WARNING, "Gap in the oven's log")
LAPSED = Rule("calibration_overdue", Severity.WARNING, "Calibration overdue")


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


def summarise_logs(study: Study) -> None:
    """Summarise the oven logs of finished stays that lack a summary. The study must be locked."""
    finished = Stay.objects.filter(unloaded_at__isnull=False, oven__isnull=False, cancelled=False)
    lacking = set(finished.filter(specimen_set__study=study, log=None).values_list("pk", flat=True))
    if not lacking:
        return
    for oven_time in OvenTime.of_all(study.sets.all()):
        for stay in oven_time.stays:
            if stay.pk in lacking and stay.oven:
                rows = stay.oven.readings.filter(at_s__range=stay.span).order_by("at_s")
                times, values = np.array(rows.values_list("at_s", "temperature_c")).reshape(-1, 2).T
                exposure = summarise(
                    times, values, oven_time.heated(stay), oven_time.specimen_set.temperature_c
                )
                StayLog.objects.create(stay=stay, exposure=exposure and as_document(exposure))


def logged_cycles(study: Study) -> list[LoggedCycle]:
    """List the cycles of the included sets for which the ovens have readings."""
    logs = StayLog.objects.filter(
        stay__specimen_set__study=study,
        stay__specimen_set__exclusion_reason="",
        exposure__isnull=False,
    ).order_by("stay__specimen_set__temperature_c", "stay__loaded_at")
    by_cycle = defaultdict(list)
    for log in logs.select_related("stay__specimen_set"):
        by_cycle[log.stay.specimen_set, log.stay.cycle].append(log)
    return [
        LoggedCycle(
            specimen_set,
            number,
            [log.stay for log in cycle_logs],
            [from_document(Exposure, log.exposure) for log in cycle_logs],
        )
        for (specimen_set, number), cycle_logs in by_cycle.items()
    ]


def equipment_findings(study: Study) -> list[Finding]:
    summarise_logs(study)
    by_set = defaultdict(list)
    for cycle in logged_cycles(study):
        by_set[cycle.specimen_set].append(cycle)
    clause = study.method.oven_clause
    findings: list[Finding] = []
    for specimen_set, cycles in by_set.items():
        findings += _log_findings(specimen_set.temperature_c, cycles, clause)
    return [*findings, *_calibration_findings(study)]


def _log_findings(
    temperature_c: float, cycles: Sequence[LoggedCycle], clause: str | None
) -> Iterator[Finding]:
    if peaks := {each.number: each.peak_c for each in cycles if each.peak_c is not None}:
        total_h = sum(each.excursion_h for each in cycles)
        peak_c = max(peaks.values(), key=lambda c: abs(c - temperature_c))
        yield EXCURSION.finding(
            f"At {celsius(temperature_c)}, the log shows the oven over 2 °C off for "
            f"{hours(total_h)} in {numbered('cycle', peaks)}, reaching {celsius(peak_c)}.",
            "The study's Ovens page shows how far that could move the TI.",
            temperature_c,
            clause=clause,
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


def _calibration_findings(study: Study) -> Iterator[Finding]:
    uses = list(equipment_uses(study))
    for kind in (Oven, ProofTester):
        prefetch_related_objects(
            [each[0] for each in uses if isinstance(each[0], kind)], "calibrations"
        )
    lapses: dict[tuple[float, Oven | ProofTester, date], set[int]] = defaultdict(set)
    for equipment, specimen_set, number, first, last in uses:
        if not specimen_set.exclusion_reason and (due_on := equipment.lapsed_on(first, last)):
            lapses[specimen_set.temperature_c, equipment, due_on].add(number)
    for (temperature_c, equipment, due_on), numbers in lapses.items():
        yield LAPSED.finding(
            f"At {celsius(temperature_c)}, {numbered('cycle', numbers)} used "
            f"{equipment._meta.verbose_name} {equipment} after its calibration ran out on "
            f"{formats.date_format(due_on)}.",
            "Have it calibrated, and judge from the result whether these cycles can stand.",
            temperature_c,
            parameters={
                "cycle_numbers": sorted(numbers),
                "oven" if isinstance(equipment, Oven) else "tester": equipment.pk,
                "due_on": due_on.isoformat(),
            },
        )


def equipment_uses(
    study: Study,
) -> Iterator[tuple[Oven | ProofTester, SpecimenSet, int, date, date]]:
    """Yield each use of equipment with its set, its cycle, and its first and last day."""
    stays = Stay.objects.filter(specimen_set__study=study, cancelled=False)
    clocked = set()
    for stay in stays.select_related("oven", "specimen_set"):
        clocked.add((stay.specimen_set_id, stay.cycle))
        if stay.oven:
            first = timezone.localdate(stay.loaded_at)
            last = timezone.localdate(stay.unloaded_at or stay.loaded_at)
            yield stay.oven, stay.specimen_set, stay.cycle, first, last
    for entry in study.method.entries(specimen_set__study=study, number__gt=0):
        day = timezone.localdate(entry.recorded_at)
        specimen_set = entry.specimen_set
        if entry.oven and (specimen_set.pk, entry.number) not in clocked:
            # Without times, the first cycle is taken to begin on the day its set was made.
            created_on = timezone.localdate(specimen_set.created_at)
            first = min(created_on, day) if entry.number == 1 else day
            yield entry.oven, specimen_set, entry.number, first, day
        if entry.tester:
            yield entry.tester, specimen_set, entry.number, day, day
