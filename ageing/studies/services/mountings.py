"""Which of a holder's places a set takes. Sets share a holder only if they can travel together."""

from collections.abc import Sequence
from itertools import groupby

from django.core.exceptions import ValidationError

from accounts.models import User
from ageing.studies.models import Mounting, SpecimenSet, Stay
from core import audit
from endurance.wording import count, series
from specimens.models import Holder


def plan_mountings(
    specimen_set: SpecimenSet, holders: Sequence[Holder], *, field: str
) -> list[Mounting]:
    """Return where the set would sit, or refuse at `field`. The holders stay locked."""
    if not holders:
        return []
    if len(set(holders)) < len(holders):
        raise ValidationError({field: "A holder is listed twice."})
    if len(holders) > specimen_set.size:
        raise ValidationError({field: "The set has fewer specimens than holders."})
    locked = {pk: audit.lock(Holder, pk) for pk in sorted(each.pk for each in holders)}
    holders = [locked[each.pk] for each in holders]
    # A stopped set takes up no places. Its holders are checked when it resumes.
    others = _others_on(holders, specimen_set) if specimen_set.running else []
    if specimen_set.running and (problem := _problem(specimen_set, holders, others)):
        raise ValidationError({field: problem})
    present = list(specimen_set.mountings.all()) if specimen_set.pk else []
    if [each.holder for each in present] == holders and all(
        set(each.places) <= _free_places(locked[each.holder_id], others) for each in present
    ):
        return present
    if specimen_set.pk:
        held = {each.holder_id for each in present}
        _check_same_place(specimen_set, [x for x in others if x.holder_id not in held], field)
    runs = [_longest_run(_free_places(each, others)) for each in holders]
    if specimen_set.running and (not all(runs) or sum(map(len, runs)) < specimen_set.size):
        raise ValidationError({field: _lack_of_room(specimen_set, holders, others, runs)})
    mountings, position = [], 1
    shares = _shares(specimen_set.size, [len(each) for each in runs])
    for holder, run, share in zip(holders, runs, shares, strict=True):
        mountings.append(
            Mounting(holder=holder, first_position=position, first_place=run[0], count=share)
        )
        position += share
    return mountings


def save_mountings(
    specimen_set: SpecimenSet, mountings: Sequence[Mounting], *, actor: User
) -> None:
    for each in specimen_set.mountings.exclude(pk__in=[x.pk for x in mountings if x.pk]):
        audit.delete(each, actor=actor)
    for each in mountings:
        if each.pk is None:
            each.specimen_set = specimen_set
            audit.save(each, actor=actor)


def _others_on(holders: Sequence[Holder], specimen_set: SpecimenSet) -> list[Mounting]:
    running = Mounting.objects.filter(holder__in=holders, specimen_set__stopped_at=None)
    others = running.exclude(specimen_set=specimen_set.pk) if specimen_set.pk else running
    return list(others.select_related("holder", "specimen_set__study"))


def _problem(
    specimen_set: SpecimenSet, holders: Sequence[Holder], others: Sequence[Mounting]
) -> str | None:
    if retired := next((each for each in holders if each.retired), None):
        return f"Holder {retired} is retired."
    for other in others:
        if _conditions(other.specimen_set) != _conditions(specimen_set):
            return (
                f"{_carries(other)} Sets share a holder only in one oven, at one temperature, "
                "and if they leave it in the same way. Choose another, or stop that set first."
            )
    return None


def _check_same_place(specimen_set: SpecimenSet, joined: Sequence[Mounting], field: str) -> None:
    """Refuse a change of holder after which one holder would be both in its oven and out."""
    sets = [specimen_set, *(each.specimen_set for each in joined)]
    open_stays = Stay.objects.filter(specimen_set__in=sets, unloaded_at=None, cancelled=False)
    inside = set(open_stays.values_list("specimen_set", flat=True))
    for other in joined:
        if (other.specimen_set_id in inside) != (specimen_set.pk in inside):
            where = "out of" if specimen_set.pk in inside else "in"
            problem = (
                f"{_carries(other)} That is {where} its oven, and this set is not. "
                "First record that both are out, or that both are in."
            )
            raise ValidationError({field: problem})


def _conditions(specimen_set: SpecimenSet) -> tuple[object, ...]:
    method = specimen_set.study.method
    leaves = method.destroys_specimens, bool(method.why_no_oven_times)
    return specimen_set.oven_id, specimen_set.temperature_c, *leaves


def _carries(mounting: Mounting) -> str:
    other = mounting.specimen_set
    return f"Holder {mounting.holder} carries the {other} set of “{other.study}”."


def _free_places(holder: Holder, others: Sequence[Mounting]) -> set[int]:
    taken = (place for each in others if each.holder_id == holder.pk for place in each.places)
    return set(range(1, holder.capacity + 1)).difference(taken)


def _longest_run(places: set[int]) -> list[int]:
    runs = groupby(enumerate(sorted(places)), lambda pair: pair[1] - pair[0])
    return max(([place for _, place in run] for _, run in runs), key=len, default=[])


def _lack_of_room(
    specimen_set: SpecimenSet,
    holders: Sequence[Holder],
    others: Sequence[Mounting],
    runs: Sequence[Sequence[int]],
) -> str:
    room = sum(map(len, runs))
    needed = f"this set has {count(specimen_set.size, 'specimen')}"
    if others:
        full = [each for each, run in zip(holders, runs, strict=True) if not run]
        other = next((each for each in others if each.holder in full), others[0])
        left = "it no place" if full else f"{count(room, 'place')} in a run, and {needed}"
        return f"{_carries(other)} That leaves {left}. Choose another, or stop that set first."
    named = f"Holder {holders[0]} has" if len(holders) == 1 else f"{series(holders)} have"
    return f"{named} a capacity of {room}, and {needed}. Add a further holder."


def _shares(size: int, rooms: Sequence[int]) -> list[int]:
    """Fill the holders in turn or, if that would leave one empty, evenly."""
    if sum(rooms[:-1]) < size:
        return [*rooms[:-1], size - sum(rooms[:-1])]
    shares = [0] * len(rooms)
    for _ in range(size):
        with_room = (n for n, room in enumerate(rooms) if shares[n] < room)
        shares[min(with_room, key=shares.__getitem__)] += 1
    return shares
