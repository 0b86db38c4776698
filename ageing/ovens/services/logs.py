from collections.abc import Sequence
from functools import partial
from zoneinfo import available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from accounts import audit
from accounts.models import User
from ageing.ovens import tasks
from ageing.ovens.models import LogImport, Oven, OvenReading
from ageing.ovens.readings import Tally, announce, store
from ageing.ovens.signals import readings_changed
from ageing.queue import enqueue
from endurance.files.table import MAX_BYTES


@transaction.atomic
def add_readings(*, oven: Oven, readings: Sequence[tuple[int, float]]) -> Tally:
    tally = store(oven, readings, source=None)
    if tally.stored:
        readings_changed.send(OvenReading, oven=oven, span=(min(readings)[0], max(readings)[0]))
    return tally


@transaction.atomic
def upload_log(
    *, actor: User, oven: Oven, file: "UploadedFile[bytes]", time_zone: str = ""
) -> LogImport:
    """Keep the file, and have it read in the background."""
    if (file.size or 0) > MAX_BYTES:
        raise ValidationError({"file": f"The file is larger than {MAX_BYTES // 1_000_000} MB."})
    time_zone = time_zone or settings.TIME_ZONE
    if time_zone not in available_timezones():
        raise ValidationError({"time_zone": "Use a name like Europe/Berlin or UTC."})
    log = LogImport(
        oven=oven, name=(file.name or "log")[:200], time_zone=time_zone, uploaded_by=actor
    )
    audit.save(log, actor=actor)
    log.path.parent.mkdir(exist_ok=True)
    with log.path.open("wb") as kept:
        kept.writelines(file.chunks())
    transaction.on_commit(partial(enqueue, tasks.import_log, log.pk, slow=True))
    return log


@transaction.atomic
def remove_log(*, actor: User, log: LogImport, reason: str) -> LogImport:
    """Take back a file's readings, such as those of another oven."""
    audit.require_reason(reason)
    log = audit.lock(LogImport, log.pk)
    if log.state != LogImport.State.DONE:
        raise ValidationError(f"This file is {log.state}, so there is nothing to remove.")
    announce(log)
    log.readings.all().delete()
    audit.change(log, {"state": LogImport.State.REMOVED.value}, actor=actor, reason=reason)
    return log
