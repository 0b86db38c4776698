"""The background import of an uploaded oven log."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import islice
from typing import Any, cast
from zoneinfo import ZoneInfo

from django.db import transaction
from django.db.models import F, QuerySet

from ageing.ovens.models import LogImport
from ageing.ovens.readings import send_readings_changed, store
from ageing.ovens.set_points import missed_set_point
from core import clock
from endurance import DataError
from endurance.files.layout import Layout
from endurance.files.options import ReadOptions
from endurance.files.oven_log import NO_READINGS, OvenLog, Tally, attempt_log
from endurance.files.questions import AmbiguityError
from endurance.files.reading import header_key
from endurance.files.sheets import read_bytes
from endurance.wording import celsius

BATCH = 5000
LEASE = timedelta(minutes=3)
"""After this long without progress, an import is started again. A workbook may take two minutes."""
MAX_ATTEMPTS = 3
_GIVEN_UP = (
    f"Reading it was cut short {MAX_ATTEMPTS} times, so it was given up. If the server was not "
    "restarted meanwhile, the file may be too large: save it as CSV, or in parts."
)

State = LogImport.State


def run_import(log_id: int) -> None:
    """Check the whole file, then store it. This is safe to repeat after a crash at any point."""
    waiting = LogImport.objects.filter(pk=log_id, state=State.WAITING)
    claimable = waiting | abandoned().filter(pk=log_id)
    if not claimable.update(
        state=State.CHECKING, touched_at=clock.now(), attempts=F("attempts") + 1
    ):
        return
    log = LogImport.objects.get(pk=log_id)
    if log.attempts > MAX_ATTEMPTS:
        _refuse(log, _GIVEN_UP)
        return
    try:
        source, channel = _open(log)
        _check(log, source, channel)
    except AmbiguityError as error:
        answers = "; ".join(f"{x.option}={' '.join(x.values)} ({x.label})" for x in error.choices)
        _refuse(log, f"{error.question} Upload it again with one of: {answers}.")
        return
    except DataError as error:
        _refuse(log, "\n".join(error.causes))
        return
    _save_progress(log, state=State.STORING, stored=0, repeated=0, conflicting=0)
    for batch in _batches(source.readings(channel, ZoneInfo(log.time_zone))):
        with transaction.atomic():
            counts = store(log.oven, batch, source=log)
            _save_progress(log, **{name: F(name) + added for name, added in vars(counts).items()})
    _finish(log, State.DONE)


def abandoned() -> QuerySet[LogImport]:
    return LogImport.objects.filter(
        state__in=LogImport.UNFINISHED, touched_at__lt=clock.now() - LEASE
    )


def check_times(readings: Sequence[tuple[int, float]]) -> None:
    """Raise a `DataError` if any reading's time cannot have come yet."""
    tomorrow_s = (clock.now() + timedelta(days=1)).timestamp()
    if not all(0 <= at_s <= tomorrow_s for at_s, _ in readings):
        raise DataError("The file has times in the future, or before 1970.")


def _open(log: LogImport) -> tuple[OvenLog, str]:
    options = ReadOptions.among({"dates": log.dates} | log.reading)
    source = attempt_log(read_bytes(log.path), options)
    return source, source.channel_for(options.channel, log.oven.code)


def _batches(readings: Iterator[tuple[int, float]]) -> Iterator[list[tuple[int, float]]]:
    while batch := list(islice(readings, BATCH)):
        yield batch


def _check(log: LogImport, source: OvenLog, channel: str) -> None:
    """Read the whole file without storing it, and record how it was read."""
    rows = 0
    tally = Tally()
    sample = []
    for batch in _batches(source.readings(channel, ZoneInfo(log.time_zone), tally)):
        check_times(batch)
        rows += len(batch)
        sample += batch[:: len(batch) // 50 + 1]
        _save_progress(log, rows=rows)
    if not rows:
        raise DataError(NO_READINGS)
    layout = replace(cast(Layout, source.layout), channel=channel)
    notes = list(layout.notes)
    if missed := missed_set_point(log.oven, sample):
        notes.append(f"It reads about {missed[0]:.0f} °C, in an oven set to {celsius(missed[1])}.")
    _save_progress(
        log,
        gaps=tally.gaps,
        notes=" ".join(notes),
        channel=source.name_of(channel)[:200],
        layout=layout.as_document(),
        header_key=header_key(source),
    )


@transaction.atomic
def _refuse(log: LogImport, problem: str) -> None:
    # An attempt that died may have stored a part of the file.
    send_readings_changed(log)
    log.readings.all().delete()
    _save_progress(log, stored=0, repeated=0, conflicting=0)
    _finish(log, State.REFUSED, problem=problem)


def _save_progress(log: LogImport, **values: Any) -> None:
    LogImport.objects.filter(pk=log.pk).update(touched_at=clock.now(), **values)


def _finish(log: LogImport, state: State, problem: str = "") -> None:
    with transaction.atomic():
        _save_progress(log, state=state, problem=problem)
        send_readings_changed(log)
    log.path.unlink(missing_ok=True)
