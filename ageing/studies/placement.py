"""Where a test belongs in a set's timeline: which of the untested stays came before it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import pairwise, takewhile
from typing import Any

from django.core.exceptions import ValidationError

from ageing.studies.entries import Entry
from ageing.studies.models import Stay
from ageing.studies.oven_time import OvenTime, tolerance_h


@dataclass(frozen=True)
class Placement:
    oven_time: OvenTime
    stays: Sequence[Stay]
    """The stays that make up the tested cycle."""

    @property
    def last_stay(self) -> Stay | None:
        return self.stays[-1] if self.stays else None

    @property
    def clocked_h(self) -> float | None:
        """The cycle's hours, if it was recorded when the set went in and came out."""
        is_out = self.last_stay and self.last_stay.has_recorded_unloading
        return self.oven_time.hours_of(self.stays) if is_out else None

    @property
    def later_stays(self) -> Sequence[Stay]:
        return self.oven_time.current_stays[len(self.stays) :]


def place(entry: Entry, oven_time: OvenTime, cycle_h: float | None) -> Placement:
    """Place an entry of the present cycle, by the time of its test or else by its hours."""
    stays = oven_time.current_stays
    if before := _loaded_before(entry, cycle_h or entry.specimen_set.planned_h):
        stays = [each for each in stays if each.loaded_at < before]
    if len(stays) > 1:
        stays = _best_fit(entry, oven_time, stays, cycle_h)
    if cycle_h and entry.specimen_set.study.method.destroys_specimens:
        stays = _up_to_the_group(oven_time, stays, cycle_h)
    return Placement(oven_time, stays)


def clocked_hours(entry: Entry, oven_time: OvenTime, *, field: str) -> float:
    """Return the hours that the times give to an entry, which may be the repeat of an old one."""
    if entry.number <= entry.specimen_set.cycles_recorded:
        clocked_h = oven_time.hours(entry.number)
    else:
        clocked_h = place(entry, oven_time, None).clocked_h
    if clocked_h is None:
        raise ValidationError(
            {field: "Give the hours, or first record when the set went in and came out."}
        )
    return clocked_h


def _loaded_before(entry: Entry, cycle_h: float) -> datetime | None:
    earliest, latest = entry.test_period
    # On a test's day, a loading that leaves no room for the cycle is that of the next one.
    return earliest and max(earliest, latest - timedelta(hours=cycle_h))


def _up_to_the_group(oven_time: OvenTime, stays: list[Stay], cycle_h: float) -> list[Stay]:
    """Leave out the stays since a group that nobody tapped out had its hours: the rest aged on."""
    while len(stays) > 1 and not stays[-1].ends_cycle and oven_time.hours_of(stays[:-1]) >= cycle_h:
        stays = stays[:-1]
    return stays


def unloading_recorded_at(stay: Stay) -> datetime | None:
    if not stay.has_recorded_unloading:
        return None
    # Not its latest change: a strike-out renumbers the stay, and its time may have been corrected.
    since_it_came_out = takewhile(lambda row: row.unloaded_at, stay.history.all())
    return min((row.history_date for row in since_it_came_out), default=None)


def _once_tested(entry: Entry, since: datetime | None) -> set[int | None]:
    """Return the ids of the stays that an entry followed until it was struck out `since` then."""
    of_set = {"specimen_set": entry.specimen_set}
    struck_out: Any = type(entry)._default_manager.filter(**of_set, struck_out=True)
    return {
        each.last_stay_id
        for each in struck_out
        if since is None or each.history.latest().history_date > since
    }


def _best_fit(
    entry: Entry, oven_time: OvenTime, stays: list[Stay], cycle_h: float | None
) -> list[Stay]:
    """Choose among the times at which the set was out.

    A test normally follows the last stay. It follows an earlier one if the set went back in before
    the result was typed, or before a struck-out result was typed again.
    """
    wanted_h = cycle_h or oven_time.specimen_set.planned_h
    slack_h = tolerance_h(wanted_h)
    is_in = stays[-1].unloaded_at is None
    # An unloading since a strike-out speaks for a new test, unless the hours say otherwise.
    just_struck_out = _once_tested(entry, since=unloading_recorded_at(stays[-1]))
    once_tested = _once_tested(entry, since=None) if cycle_h else just_struck_out

    def misfit_h(count: int) -> float:
        last, clocked_h = stays[count - 1], oven_time.hours_of(stays[:count])
        if last.unloaded_at is None:
            return abs(clocked_h - wanted_h) + slack_h
        # An unloading that nobody recorded may have been earlier, unless that empties its stay.
        if last.unloading_inferred and oven_time.hours_of(stays[: count - 1]) < wanted_h - slack_h:
            return max(wanted_h - clocked_h, 0)
        return abs(clocked_h - wanted_h)

    counts = [len(stays)]
    for count, (stay, following) in enumerate(pairwise(stays), start=1):
        came_out = stay.oven_id == following.oven_id or stay.unloaded_at != following.loaded_at
        fits = cycle_h and is_in and came_out and stay.has_recorded_unloading
        retyped = stay.pk in once_tested and not following.began_with_move
        if retyped or (fits and misfit_h(count) <= slack_h):
            counts.append(count)
    # In a tie, a retyped entry goes back to where it stood.
    best = min(counts, key=lambda n: (misfit_h(n), stays[n - 1].pk not in just_struck_out))
    return stays[:best]
