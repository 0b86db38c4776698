"""A cycle without any tap has aged the other sets on its holder too, so it gives each a stay."""

from collections.abc import Iterator
from datetime import UTC, datetime

from accounts.models import User
from ageing.studies.entries import Entry
from ageing.studies.models import Stay
from ageing.studies.models.sets import travelling_with
from ageing.studies.oven_time import OvenTime, heated_until_s, tolerance_h
from ageing.studies.revisions import lock_sets, raise_revision
from ageing.studies.services.timeline import change_stay, sync_timeline
from core import audit, clock


def share_cycle(entry: Entry, cycle_h: float, *, actor: User) -> None:
    """Give a locked set's new or corrected cycle to those that sat beside it, if it was untapped.

    `sync_timeline` takes it back when the entry is struck out.
    """
    specimen_set = entry.specimen_set
    if specimen_set.study.method.destroys_specimens:
        return
    link = {"aged_with": specimen_set, "aged_with_cycle": entry.number}
    given = {each.specimen_set: each for each in Stay.objects.filter(**link)}
    companions = [] if entry.last_stay_id else travelling_with([specimen_set])
    reason = f"Taken from {entry.bench_name}"
    for oven_time in OvenTime.of_all(lock_sets({*given, *companions})):
        companion = oven_time.specimen_set
        stay = given.get(companion)
        times = None if entry.last_stay_id else _times(entry, cycle_h, oven_time, stay)
        if stay:
            values = {"cancelled": False, "unloaded_at": times[1]} if times else {"cancelled": True}
            change_stay(stay, values, actor=actor, reason=reason)
        elif times:
            stay = Stay(specimen_set=companion, cycle=companion.next_cycle, **link)
            stay.oven_id, (stay.loaded_at, stay.unloaded_at) = entry.oven_id, times
            audit.save(stay, actor=actor, reason=reason)
            _give_to_recorded_cycle(stay, oven_time)
        if stay:
            sync_timeline(companion, actor=actor)
            raise_revision(companion.study_id)


def _give_to_recorded_cycle(stay: Stay, before: OvenTime) -> None:
    """Put the stay before its set's latest test, if the hours typed for that already include it."""
    specimen_set = before.specimen_set
    method, number = specimen_set.study.method, specimen_set.cycles_recorded
    for entry in method.entries(specimen_set=specimen_set, number=number, last_stay__isnull=False):
        missing_h = method.entered_hours(specimen_set)[number] - (before.hours(number) or 0)
        is_last = entry.last_stay.loaded_at <= stay.loaded_at
        if is_last and missing_h > before.hours_of([stay]) / 2:
            type(entry).objects.filter(pk=entry.pk).update(last_stay=stay)


def _times(
    entry: Entry, cycle_h: float, companion: OvenTime, given: Stay | None
) -> tuple[datetime, datetime] | None:
    """Fit the cycle into the time for which the companion is down as out, as early as it can be.

    There is no answer if it does not fit, as with an entry that was made twice.
    """
    latest = clock.minute_of(entry.test_period[1])
    others = [each for each in companion.stays if each != given]
    start = given.loaded_at if given else _earliest_loading(entry, companion)
    if start is None:
        return None
    later = [each.loaded_at for each in others if not each.unloaded_at or each.unloaded_at > start]
    limit_s = min([latest, *later]).timestamp()
    down = companion.interruptions[entry.oven_id]
    if heated_until_s(start.timestamp(), cycle_h - tolerance_h(cycle_h), down) > limit_s:
        return None
    end_s = min(heated_until_s(start.timestamp(), cycle_h, down), limit_s)
    return start, datetime.fromtimestamp(end_s, UTC)


def _earliest_loading(entry: Entry, companion: OvenTime) -> datetime | None:
    """Return when the holder can have gone back in, if the two sets last went in together."""
    tested_at = entry.test_period[0] or entry.recorded_at
    own = OvenTime.of(entry.specimen_set)
    tapped = [x for x in companion.stays if x.aged_with_id is None and x.loaded_at < tested_at]
    if not (tapped and any(each.loaded_at == tapped[-1].loaded_at for each in own.stays)):
        return None
    events = (at for each in (own, companion) for at in _times_out(each) if at < tested_at)
    return max([tapped[-1].loaded_at, *events])


def _times_out(oven_time: OvenTime) -> Iterator[datetime]:
    """Yield the times at which a set is known to have been out: its unloadings and its tests."""
    specimen_set = oven_time.specimen_set
    yield from (each.unloaded_at for each in oven_time.stays if each.unloaded_at)
    dated = specimen_set.study.method.entries(specimen_set=specimen_set, tested_at__isnull=False)
    yield from (each.test_period[0] for each in dated)
