"""The one writer of what follows from a set's timeline: stays' cycles, and inferred unloadings.

The timeline is what people recorded: loadings, unloadings, moves, stops and tests. A service
changes one of those, and then calls `sync_timeline`. Undoing one therefore needs no repairs.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import zip_longest
from typing import Any

from django.db.models import Q

from accounts.models import User
from ageing.ovens.models import Oven
from ageing.studies.entries import Entry
from ageing.studies.models import SpecimenSet, Stay, StayLog
from ageing.studies.models.sets import travelling_with
from ageing.studies.oven_time import OvenTime
from ageing.studies.revisions import lock_sets, raise_revision
from core import audit, clock

FROM_HOURS = "Taken from the hours entered"
STAYED_IN = "It did not come out after all"


def sync_timeline(specimen_set: SpecimenSet, *, actor: User) -> None:
    """Bring the stays of a locked set into line with its timeline. This is safe to repeat.

    Sets on the same holder follow, if their times were inferred from this one's tests.
    """
    if not (stays := _sync(specimen_set, actor)) or specimen_set.holder_id is None:
        return
    struck_out = Q(
        aged_with=specimen_set, aged_with_cycle__gt=specimen_set.cycles_recorded, cancelled=False
    )
    inferred = Stay.objects.filter(Q(came_out_with__in=stays) | struck_out)
    for follower in lock_sets(SpecimenSet.objects.filter(pk__in=inferred.values("specimen_set"))):
        for stay in follower.stays.filter(struck_out):
            change_stay(stay, {"cancelled": True}, actor=actor, reason="That cycle was struck out")
        _sync(follower, actor)
        raise_revision(follower.study_id)


def _sync(specimen_set: SpecimenSet, actor: User) -> list[Stay]:
    if not (stays := list(specimen_set.stays.all())):
        return []
    tested = specimen_set.study.method.tested_stays(specimen_set, stays)
    for stay, cycle in zip(stays, _cycles(stays, tested, specimen_set.next_cycle), strict=True):
        audit.change(stay, {"cycle": cycle}, actor=actor)
    counted = [each for each in stays if not each.cancelled]
    for stay, following in zip_longest(counted, counted[1:]):
        ends_in_test = stay.is_recorded and not (following and following.cycle == stay.cycle)
        if not (stay.has_recorded_unloading or ends_in_test):
            _run_on(stay, following, actor)
    return stays


def note_move(specimen_set: SpecimenSet, at: datetime) -> None:
    """Add to the timeline that the set has been in its present oven since then."""
    if stay := specimen_set.stays.filter(cancelled=False).last():
        stay.pending_moves.create(at=at, oven=specimen_set.oven)


def note_stop(specimen_set: SpecimenSet, at: datetime) -> None:
    """Add a past stop to the timeline. The set itself tells of one that still lasts."""
    if stay := specimen_set.stays.filter(cancelled=False).last():
        stay.pending_moves.create(at=clock.minute_of(at), is_stop=True)


def _cycles(stays: Sequence[Stay], tested: Mapping[int, int], present: int) -> list[int]:
    """Give each stay the number of the first test after it, or else that of a cycle to come."""
    cycles: list[int] = []
    untested: list[Stay] = []
    for stay in stays:
        untested.append(stay)
        if stay.pk in tested:
            cycles += [tested[stay.pk]] * len(untested)
            untested = []
    for stay in untested:
        cycles.append(present)
        if stay.ends_cycle and not stay.cancelled:
            present += 1
    return cycles


def _run_on(stay: Stay, following: Stay | None, actor: User) -> None:
    """Let a stay that neither an unloading nor a test has ended last until the next event."""
    specimen_set = stay.specimen_set
    until, reason = None, STAYED_IN
    if following:
        until = following.loaded_at
    elif specimen_set.stopped_at:
        until, reason = (
            max(clock.minute_of(specimen_set.stopped_at), stay.loaded_at),
            "The set stopped",
        )
    if (out_at := _companions_unloading(stay)) and (until is None or out_at < until):
        until, reason = out_at, "It came out with another set on its holder"
    moves = [each for each in stay.pending_moves.all() if not until or each.at < until]
    stay.pending_moves.filter(pk__in=[each.pk for each in moves]).delete()
    for move in moves:
        at = max(move.at, stay.loaded_at)
        if move.is_stop:
            end_stay(stay, at, actor=actor, reason="The set stopped")
            return
        stay = _move(stay, move.oven, at, until, actor)
    if until is None and stay.oven_id != specimen_set.oven_id:
        stay = _move(stay, specimen_set.oven, max(clock.this_minute(), stay.loaded_at), None, actor)
    end_stay(stay, until, actor=actor, reason=reason, inferred=until is not None)
    if until is None:
        _rejoin(stay, actor)


def _rejoin(stay: Stay, actor: User) -> None:
    """Join an open stay to the one before, if the move or the test that divided them is undone.

    Two stays in one oven would say that the set came out between them.
    """
    if not (stay.began_with_move or stay.specimen_set.study.method.destroys_specimens):
        return
    before = stay.specimen_set.stays.filter(cancelled=False).exclude(pk=stay.pk).last()
    if (
        before
        and (before.cycle, before.oven_id) == (stay.cycle, stay.oven_id)
        and before.unloaded_at == stay.loaded_at
        and (stay.began_with_move or before.unloading_inferred)
    ):
        change_stay(stay, {"cancelled": True}, actor=actor, reason=STAYED_IN)
        end_stay(before, None, actor=actor, reason=STAYED_IN)
        _rejoin(before, actor)


def _companions_unloading(stay: Stay) -> datetime | None:
    """Return when a test of another set took the holder out, while that test stands."""
    other = stay.came_out_with
    if other and other.unloaded_at and other.is_recorded and not other.cancelled:
        return max(other.unloaded_at, stay.loaded_at)
    if other:
        stay.came_out_with = None
        Stay.objects.filter(pk=stay.pk).update(came_out_with=None)
    return None


def _move(stay: Stay, oven: Oven | None, at: datetime, until: datetime | None, actor: User) -> Stay:
    """Go on in another oven, and return the stay there."""
    if at == stay.loaded_at or oven == stay.oven:
        change_stay(stay, {"oven": oven}, actor=actor, reason="The set moved")
        return stay
    end_stay(stay, at, actor=actor, reason="The set moved")
    moved = Stay(specimen_set=stay.specimen_set, cycle=stay.cycle, oven=oven, loaded_at=at)
    moved.unloaded_at, moved.began_with_move = until, True
    return audit.save(moved, actor=actor)


def change_stay(stay: Stay, values: Mapping[str, Any], *, actor: User, reason: str = "") -> None:
    if audit.change(stay, values, actor=actor, reason=reason):
        StayLog.objects.filter(stay=stay).delete()


def end_stay(
    stay: Stay, at: datetime | None, *, actor: User, reason: str = "", inferred: bool = False
) -> None:
    if stay.unloaded_at == at:
        # No time changes, so the history has nothing to show.
        if stay.unloading_inferred != inferred:
            Stay.objects.filter(pk=stay.pk).update(unloading_inferred=inferred)
        stay.unloading_inferred = inferred
    else:
        values = {"unloaded_at": at, "unloading_inferred": inferred}
        change_stay(stay, values, actor=actor, reason=reason)


def age_on(stay: Stay, *, actor: User, until: datetime | None = None) -> None:
    """Keep the rest of a destructive set in the oven, from the time that a group came out."""
    rest = Stay(specimen_set=stay.specimen_set, cycle=stay.cycle, oven=stay.oven)
    rest.loaded_at = stay.unloaded_at or stay.loaded_at
    rest.unloaded_at = until
    audit.save(rest, actor=actor)
    stay.pending_moves.update(stay=rest)


def infer_unloading(entry: Entry, cycle_h: float, *, actor: User) -> None:
    """End the stay before a test when it had the hours entered, if nobody recorded its end."""
    if entry.last_stay_id is None:
        return
    specimen_set = entry.specimen_set
    oven_time = OvenTime.of(specimen_set)
    stay = next((each for each in oven_time.stays if each.pk == entry.last_stay_id), None)
    if stay is None:
        return
    index = oven_time.stays.index(stay) + 1
    stays = [each for each in oven_time.stays[:index] if each.cycle == stay.cycle]
    destructive = specimen_set.study.method.destroys_specimens
    if stay.has_recorded_unloading:
        # A move or a stop may have ended it, some time after the group came out.
        if destructive and not stay.ends_cycle and oven_time.hours_of(stays) > round(cycle_h, 2):
            _split(stay, oven_time.reached_at(cycle_h, stays), actor)
        return
    if stay.unloaded_at and oven_time.hours_of(stays) == round(cycle_h, 2):
        if not destructive:
            _take_companions_along(stay, stay.unloaded_at)
        return
    following = oven_time.stays[index] if index < len(oven_time.stays) else None
    rest = (
        following if destructive and following and following.loaded_at == stay.unloaded_at else None
    )
    limits = [
        oven_time.reached_at(cycle_h, stays),
        entry.tested_at and entry.test_period[1],
        clock.minute_of(entry.recorded_at),
        rest.unloaded_at if rest else following.loaded_at if following else None,
    ]
    at = max(min(filter(None, limits)), stay.loaded_at)
    was_open = stay.unloaded_at is None
    end_stay(stay, at, actor=actor, reason=FROM_HOURS, inferred=True)
    if not destructive:
        _take_companions_along(stay, at)
    if rest:
        change_stay(rest, {"loaded_at": at}, actor=actor, reason=FROM_HOURS)
    elif destructive and was_open:
        age_on(stay, actor=actor)


def _split(stay: Stay, at: datetime | None, actor: User) -> None:
    """End a finished stay earlier, and give the time after that to the rest of its set."""
    if at and (until := stay.unloaded_at) and at < until:
        end_stay(stay, at, actor=actor, reason=FROM_HOURS, inferred=True)
        age_on(stay, actor=actor, until=until)


def _take_companions_along(stay: Stay, at: datetime) -> None:
    """Note that the sets on the same holder, which nobody tapped out either, came out then."""
    untapped = Q(unloaded_at=None) | Q(unloading_inferred=True, unloaded_at__gte=at)
    # A stay that begins in that very minute is the next one.
    began = Q(loaded_at__lt=at) | Q(loaded_at=stay.loaded_at)
    for companion in travelling_with([stay.specimen_set]):
        if own := companion.stays.filter(untapped, began, cancelled=False).last():
            companion.stays.filter(pk=own.pk).update(came_out_with=stay)
