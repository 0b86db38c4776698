"""The steps that recording and correcting share, whether the entry is a cycle or a measurement."""

from collections.abc import Collection

from accounts.models import User
from ageing.studies.entries import Entry, set_cycles_recorded
from ageing.studies.oven_time import OvenTime
from ageing.studies.placement import place
from ageing.studies.services.timeline import infer_unloading, sync_timeline
from ageing.studies.services.untapped_cycles import share_cycle
from core import audit


def save_in_timeline(entry: Entry, oven_time: OvenTime, cycle_h: float, *, actor: User) -> None:
    """Save the set's next entry, at its place among the set's stays."""
    _place(entry, oven_time, cycle_h)
    audit.save(entry, actor=actor)
    infer_unloading(entry, cycle_h, actor=actor)
    set_cycles_recorded(entry.specimen_set, entry.number)
    if oven_time.stays:
        sync_timeline(entry.specimen_set, actor=actor)
        if entry.last_stay is None:
            share_cycle(entry, cycle_h, actor=actor)


def follow_correction(entry: Entry, changed: Collection[str], *, actor: User) -> None:
    """Let the timeline follow an entry's new hours or time of test."""
    specimen_set = entry.specimen_set
    if not (entry.number and specimen_set.stays.exists()):
        return
    method = specimen_set.study.method
    entered_h = method.entered_hours(specimen_set)
    if "tested_at" in changed and entry.number == specimen_set.cycles_recorded:
        _place_again(entry, entered_h[entry.number], actor)
    # A corrected total changes the length of the next cycle too.
    numbers = [entry.number, entry.number + 1]
    changed_entries = list(method.entries(specimen_set=specimen_set, number__in=numbers))
    for each in changed_entries:
        infer_unloading(each, entered_h[each.number], actor=actor)
    sync_timeline(specimen_set, actor=actor)
    for each in changed_entries:
        share_cycle(each, entered_h[each.number], actor=actor)


def _place(entry: Entry, oven_time: OvenTime, cycle_h: float) -> None:
    entry.last_stay = place(entry, oven_time, cycle_h).last_stay
    if entry.last_stay:
        entry.oven_id = entry.last_stay.oven_id


def _place_again(entry: Entry, cycle_h: float, actor: User) -> None:
    specimen_set = entry.specimen_set
    stored = type(entry)._default_manager.filter(pk=entry.pk)
    stored.update(last_stay=None)
    set_cycles_recorded(specimen_set, entry.number - 1)
    sync_timeline(specimen_set, actor=actor)
    entry.last_stay = place(entry, OvenTime.of(specimen_set), cycle_h).last_stay
    stored.update(last_stay=entry.last_stay)
    set_cycles_recorded(specimen_set, entry.number)
