from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import audit
from accounts.models import User
from ageing.proof.models import Cycle
from ageing.proof.roll import Roll
from ageing.proof.services.settle import settle
from ageing.studies.models import SpecimenSet
from ageing.studies.revisions import lock_set

ENTRY_FIELDS = ["hours", "failed", "room_temperature_c", "oven_temperature_c", "note"]


class AlreadyRecordedError(Exception):
    """The cycle is there, with other content."""

    def __init__(self, cycle: Cycle) -> None:
        super().__init__(
            f"Cycle {cycle.number} was already recorded by {cycle.recorded_by}, with other values."
        )
        self.cycle = cycle


@transaction.atomic
def record_cycle(
    *, actor: User, specimen_set: SpecimenSet, number: int, failed: Sequence[int], **values: Any
) -> tuple[Cycle, bool]:
    """The cycle, and whether it is new. An identical repeat stores nothing."""
    specimen_set = lock_set(specimen_set)
    roll = Roll.of(specimen_set)
    cycle = Cycle(
        specimen_set=specimen_set,
        number=number,
        failed=sorted(failed),
        oven_id=specimen_set.oven_id,
        recorded_by=actor,
        **values,
    )
    cycle.clean_fields(exclude=["specimen_set", "oven", "recorded_by"])
    _refuse_failures(roll.unknown_positions(cycle.failed))
    if number <= len(roll.cycles):
        recorded = roll.cycles[number - 1]
        if audit.differing(recorded, {name: getattr(cycle, name) for name in ENTRY_FIELDS}):
            raise AlreadyRecordedError(recorded)
        return recorded, False
    if number > specimen_set.next_cycle:
        raise ValidationError(
            {"number": f"Cycle {specimen_set.next_cycle} comes next; {number} would skip it."}
        )
    _refuse_failures(roll.impossible_failures(cycle.failed, number))
    if reason := why_no_more_cycles(specimen_set, roll):
        raise ValidationError(reason)
    audit.save(cycle, actor=actor)
    settle(specimen_set, before=roll, from_cycle=number, actor=actor)
    return cycle, True


def why_no_more_cycles(specimen_set: SpecimenSet, roll: Roll) -> str | None:
    if not roll.survivors:
        return "No specimen of this set is left to test."
    if not specimen_set.running:
        state = "excluded" if specimen_set.exclusion_reason else "stopped"
        return f"This set is {state}. An engineer can put it back into the test."
    return None


@transaction.atomic
def correct_cycle(*, actor: User, cycle: Cycle, reason: str, **values: Any) -> Cycle:
    """Later cycles follow: a specimen that did not fail after all has passed them."""
    audit.require_reason(reason)
    specimen_set, roll, cycle = _lock(cycle)
    if "failed" in values:
        values["failed"] = failed = sorted(values["failed"])
        _refuse_failures(roll.unknown_positions(failed))
        _refuse_failures(roll.impossible_failures(failed, cycle.number))
    if audit.change(cycle, values, actor=actor, reason=reason):
        if not Roll.of(specimen_set).tested_in(len(roll.cycles)):
            _refuse_failures([f"That would leave no specimen for cycle {len(roll.cycles)}."])
        settle(specimen_set, before=roll, from_cycle=cycle.number, actor=actor)
    return cycle


@transaction.atomic
def strike_out_cycle(*, actor: User, cycle: Cycle, reason: str) -> Cycle:
    """Take back the latest cycle, such as one entered on the wrong set. Its record stays."""
    audit.require_reason(reason)
    specimen_set, roll, cycle = _lock(cycle)
    if cycle.number != len(roll.cycles):
        raise ValidationError(f"Only the latest cycle, {len(roll.cycles)}, can be struck out.")
    audit.change(cycle, {"struck_out": True}, actor=actor, reason=reason)
    for specimen in specimen_set.specimens.filter(withdrawn_after_cycle=cycle.number):
        values = {"withdrawn_after_cycle": cycle.number - 1}
        audit.change(specimen, values, actor=actor, reason=f"Cycle {cycle.number} was struck out")
    settle(specimen_set, before=roll, from_cycle=cycle.number, actor=actor)
    return cycle


def _lock(cycle: Cycle) -> tuple[SpecimenSet, Roll, Cycle]:
    specimen_set = lock_set(cycle.specimen_set)
    cycle = specimen_set.cycles.get(pk=cycle.pk)
    if cycle.struck_out:
        raise ValidationError("This cycle has been struck out.")
    return specimen_set, Roll.of(specimen_set), cycle


def _refuse_failures(problems: Iterable[str]) -> None:
    if found := list(problems):
        raise ValidationError({"failed": found[:10]})
