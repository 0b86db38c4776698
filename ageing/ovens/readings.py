"""The storage of oven readings. A reading is keyed by its second, so repeats are harmless."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Max, Min

from ageing.ovens.models import LogImport, Oven, OvenReading
from ageing.ovens.signals import readings_changed


@dataclass(frozen=True)
class ReadingCounts:
    stored: int
    repeated: int
    conflicting: int
    """The number of readings that differ from the one kept for the same second."""


def store(
    oven: Oven, readings: Sequence[tuple[int, float]], *, source: LogImport | None
) -> ReadingCounts:
    stored = oven.readings.filter(at_s__in={at_s for at_s, _ in readings})
    known = dict(stored.values_list("at_s", "temperature_c"))
    new = []
    conflicting = 0
    for at_s, value_c in readings:
        if at_s not in known:
            known[at_s] = value_c
            new.append(OvenReading(oven=oven, at_s=at_s, temperature_c=value_c, source=source))
        if known[at_s] != value_c:
            conflicting += 1
    OvenReading.objects.bulk_create(new, ignore_conflicts=True)
    return ReadingCounts(len(new), len(readings) - len(new) - conflicting, conflicting)


def send_readings_changed(log: LogImport) -> None:
    first_s, last_s = log.readings.aggregate(Min("at_s"), Max("at_s")).values()
    if first_s is not None:
        readings_changed.send(OvenReading, oven=log.oven, span=(first_s, last_s))
