"""A plan, fitted to the ovens and holders that are free today."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.db.models import QuerySet

from ageing.ovens.models import Oven
from ageing.studies.models import Mounting
from core import clock
from endurance.wire.plan import Plan, PlannedSet
from endurance.wording import celsius, series
from specimens.models import Holder
from specimens.occupancy import with_running_sets


@dataclass(frozen=True, kw_only=True)
class ProposedSet(PlannedSet):
    oven: int | None
    holder: int | None
    """The first of `holders`."""
    holders: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Proposal(Plan):
    sets: tuple[ProposedSet, ...]
    finishes_on: date
    """The last day of a programme that starts today and has no pause between cycles."""


def propose(plan: Plan) -> Proposal:
    ovens = list(
        with_running_sets(Oven.objects.filter(retired=False).prefetch_related("calibrations"))
    )
    holders = list(
        Holder.objects.filter(retired=False)
        .exclude(pk__in=_busy_holders())
        .order_by("capacity", "code_order")
    )
    sets: list[ProposedSet] = []
    # The hottest set chooses first, as the fewest ovens reach its temperature.
    for planned in reversed(plan.sets):
        oven = _best_oven(ovens, planned.temperature_c)
        chosen = _best_holders(holders, planned.specimens)
        ovens = [o for o in ovens if o != oven]
        holders = [h for h in holders if h not in chosen]
        sets.insert(
            0,
            ProposedSet(
                **vars(planned),
                oven=oven.pk if oven else None,
                holder=chosen[0].pk if chosen else None,
                holders=tuple(each.pk for each in chosen),
            ),
        )
    notes = list(plan.notes)
    for name in ("oven", "holder"):
        if lacking := [celsius(each.temperature_c) for each in sets if getattr(each, name) is None]:
            notes.append(f"No {name} is free for {series(lacking)}. One can be chosen later.")
    finishes_on = clock.today() + timedelta(hours=min(plan.duration_h, 1e6))
    values: dict[str, Any] = vars(plan) | {"sets": tuple(sets), "notes": tuple(notes)}
    return Proposal(**values, finishes_on=finishes_on)


def _busy_holders() -> QuerySet[Any]:
    return Mounting.objects.filter(specimen_set__stopped_at=None).values("holder")


def _best_holders(smallest_first: list[Holder], specimens: int) -> list[Holder]:
    """Choose the smallest holder that takes the set, or else the fewest that do together."""
    chosen: list[Holder] = []
    while specimens > 0:
        if not (free := [each for each in smallest_first if each not in chosen]):
            return []
        fitting = (each for each in free if each.capacity >= specimens)
        chosen.append(next(fitting, max(free, key=lambda each: each.capacity)))
        specimens -= chosen[-1].capacity
    return chosen


def _best_oven(ovens: list[Any], temperature_c: float) -> Oven | None:
    """Choose an oven that is at this temperature already, or else the least capable empty one."""
    usable = [
        each
        for each in ovens
        if each.reaches(temperature_c)
        and all(s.temperature_c == temperature_c for s in each.running_sets)
    ]

    def drawbacks(oven: Any) -> tuple[bool, bool, float]:
        overdue = bool(oven.calibration and oven.calibration.overdue)
        return overdue, not oven.running_sets, oven.max_temperature_c or math.inf

    return min(usable, key=drawbacks, default=None)
