"""The background import of an uploaded oven log."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import islice
from typing import Any
from zoneinfo import ZoneInfo

from django.db import transaction
from django.db.models import F, QuerySet

from ageing.ovens.models import LogImport
from ageing.ovens.readings import send_readings_changed, store
from core import clock
from endurance import DataError
from endurance.files.options import AmbiguityError, ReadOptions
from endurance.files.oven_log import read_log

BATCH = 5000
LEASE = timedelta(minutes=2)
"""An import that makes no progress for this long is started again."""

State = LogImport.State


def run_import(log_id: int) -> None:
    """Check the whole file, then store it. This is safe to repeat after a crash at any point."""
    waiting = LogImport.objects.filter(pk=log_id, state=State.WAITING)
    claimable = waiting | abandoned().filter(pk=log_id)
    if not claimable.update(state=State.CHECKING, touched_at=clock.now()):
        return
    log = LogImport.objects.get(pk=log_id)
    try:
        rows = _check_and_count_rows(log)
    except AmbiguityError as error:
        remedy = (
            "Upload it again, and say which."
            if error.option == "dates"
            else "Make the file plain on this, and upload it again."
        )
        _finish(log, State.REFUSED, problem=f"{error.question} {remedy}")
        return
    except DataError as error:
        _finish(log, State.REFUSED, problem=str(error))
        return
    _save_progress(log, state=State.STORING, rows=rows, stored=0, repeated=0, conflicting=0)
    for batch in _batches(log):
        with transaction.atomic():
            counts = store(log.oven, batch, source=log)
            _save_progress(log, **{name: F(name) + added for name, added in vars(counts).items()})
    _finish(log, State.DONE)


def abandoned() -> QuerySet[LogImport]:
    return LogImport.objects.filter(
        state__in=LogImport.UNFINISHED, touched_at__lt=clock.now() - LEASE
    )


def _batches(log: LogImport) -> Iterator[list[tuple[int, float]]]:
    readings = read_log(log.path, ZoneInfo(log.time_zone), ReadOptions(dates=log.dates or None))
    while batch := list(islice(readings, BATCH)):
        yield batch


def _check_and_count_rows(log: LogImport) -> int:
    rows = 0
    tomorrow_s = (clock.now() + timedelta(days=1)).timestamp()
    for batch in _batches(log):
        if not 0 <= min(batch)[0] <= max(batch)[0] <= tomorrow_s:
            raise DataError("The file has times in the future, or before 1970.")
        rows += len(batch)
        _save_progress(log, rows=rows)
    return rows


def _save_progress(log: LogImport, **values: Any) -> None:
    LogImport.objects.filter(pk=log.pk).update(touched_at=clock.now(), **values)


def _finish(log: LogImport, state: State, problem: str = "") -> None:
    with transaction.atomic():
        _save_progress(log, state=state, problem=problem)
        send_readings_changed(log)
    log.path.unlink(missing_ok=True)
