import re
from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import Any
from zoneinfo import available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.db.models import Max, Min, QuerySet

from accounts.models import User
from ageing.ovens import tasks
from ageing.ovens.models import LogImport, Oven, OvenReading, RemovedReadings
from ageing.ovens.readings import ReadingCounts, send_readings_changed, store
from ageing.ovens.signals import readings_changed
from ageing.queue import enqueue
from core import audit, clock
from endurance.files.sheets import MAX_BYTES
from endurance.wording import count


@transaction.atomic
def add_readings(*, oven: Oven, readings: Sequence[tuple[int, float]]) -> ReadingCounts:
    counts = store(oven, readings, source=None)
    if counts.stored:
        readings_changed.send(OvenReading, oven=oven, span=(min(readings)[0], max(readings)[0]))
    return counts


def zone_name(time_zone: str) -> str:
    """Return the time zone database's name for a logger's zone, by default the laboratory's."""
    time_zone = time_zone or settings.TIME_ZONE
    if offset := re.fullmatch(r"(?:UTC|GMT) ?([+-]\d\d?)", time_zone):
        # The time zone database turns the sign round.
        time_zone = f"Etc/GMT{-int(offset[1]):+}"
    if time_zone not in available_timezones():
        raise ValidationError({"time_zone": "Use a name like Europe/Berlin or UTC."})
    return time_zone


@transaction.atomic
def upload_log(
    *, actor: User, oven: Oven, file: "File[bytes]", time_zone: str = "", **reading: Any
) -> LogImport:
    """Keep the file, and have it read in the background. `reading` has fields of `ReadOptions`."""
    if (file.size or 0) > MAX_BYTES:
        raise ValidationError({"file": f"The file is larger than {MAX_BYTES // 1_000_000} MB."})
    dates = reading.get("dates")
    log = LogImport(
        oven=oven,
        name=(file.name or "log")[:200],
        time_zone=zone_name(time_zone),
        dates=dates if dates in {"day-first", "month-first"} else "",
        reading=reading,
        uploaded_by=actor,
    )
    audit.save(log, actor=actor)
    log.path.parent.mkdir(exist_ok=True)
    with log.path.open("wb") as destination:
        destination.writelines(file.chunks())
    transaction.on_commit(partial(enqueue, tasks.import_log, log.pk, slow=True))
    return log


@transaction.atomic
def remove_log(*, actor: User, log: LogImport, reason: str) -> LogImport:
    """Take back a file's readings, such as those of another oven."""
    audit.require_reason(reason)
    log = audit.lock(LogImport, log.pk)
    if log.state != LogImport.State.DONE:
        raise ValidationError(f"This file is {log.state}, so there is nothing to remove.")
    send_readings_changed(log)
    _move_to_removed(log.oven, log.readings.all(), actor, reason)
    audit.change(log, {"state": LogImport.State.REMOVED.value}, actor=actor, reason=reason)
    return log


@transaction.atomic
def remove_readings(
    *, actor: User, oven: Oven, since: datetime, until: datetime, reason: str
) -> int:
    """Remove a period's readings, such as a sensor's glitch, and note it in the oven's history."""
    audit.require_reason(reason)
    span = since.timestamp(), until.timestamp()
    readings = oven.readings.filter(at_s__gte=span[0], at_s__lt=span[1])
    low_c, high_c = readings.aggregate(Min("temperature_c"), Max("temperature_c")).values()
    if low_c is None:
        raise ValidationError("The oven has no readings in that period.")
    readings_changed.send(OvenReading, oven=oven, span=span)
    removed = _move_to_removed(oven, readings, actor, reason)
    summary = (
        f"{count(removed, 'reading')} of {low_c:g} to {high_c:g} °C removed, {clock.text(since)} "
        f"to {clock.text(until)}"
    )
    audit.save(audit.lock(Oven, oven.pk), actor=actor, reason=f"{summary}: {reason}")
    return removed


def _move_to_removed(oven: Oven, readings: QuerySet[OvenReading], actor: User, reason: str) -> int:
    pairs = list(readings.order_by("at_s").values_list("at_s", "temperature_c"))
    RemovedReadings.objects.create(oven=oven, readings=pairs, reason=reason, removed_by=actor)
    return readings.delete()[0]
