from collections.abc import Iterable, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.proof.models import Cycle
from ageing.proof.results import CycleResults
from ageing.proof.services.sync import store_new_results, sync_results
from ageing.studies import entries
from ageing.studies.models import SpecimenSet
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.stays import clocked_hours, close_stay_for_entry
from core import audit

ENTRY_FIELDS = ["hours", "failed", "room_temperature_c", "oven_temperature_c", "tester", "note"]


@transaction.atomic
def record_cycle(
    *, actor: User, specimen_set: SpecimenSet, number: int, failed: Sequence[int], **values: Any
) -> tuple[Cycle, bool]:
    """Record a cycle. Return it, and whether it is new: an identical repeat stores nothing.

    Without `hours`, it takes those of the set's times in the oven.
    """
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(Cycle)
    results = CycleResults.of(specimen_set)
    if values.get("hours") is None:
        values["hours"] = clocked_hours(specimen_set, number, field="hours")
    cycle = Cycle(
        specimen_set=specimen_set,
        number=number,
        failed=sorted(failed),
        oven_id=specimen_set.oven_id,
        recorded_by=actor,
        **values,
    )
    cycle.clean_fields(exclude=["specimen_set", "oven", "recorded_by"])
    _refuse_failures(results.unknown_positions(cycle.failed))
    if number <= len(results.cycles):
        recorded = results.cycles[number - 1]
        if audit.changed_values(recorded, {name: getattr(cycle, name) for name in ENTRY_FIELDS}):
            raise entries.AlreadyRecordedError(recorded)
        return recorded, False
    entries.check_next_number(cycle)
    _refuse_failures(results.impossible_failures(cycle.failed, number))
    if reason := entries.closed_reason(specimen_set, specimens_left=bool(results.survivors)):
        raise ValidationError(reason)
    audit.save(cycle, actor=actor)
    close_stay_for_entry(specimen_set, entered_h=cycle.hours, actor=actor)
    store_new_results(cycle, before=results, actor=actor)
    raise_revision(specimen_set.study_id)
    return cycle, True


@transaction.atomic
def correct_cycle(*, actor: User, cycle: Cycle, reason: str, **values: Any) -> Cycle:
    """Correct a cycle. A specimen that did not fail after all has passed the later cycles."""
    audit.require_reason(reason)
    specimen_set, results, cycle = _lock(cycle)
    if "failed" in values:
        values["failed"] = failed = sorted(values["failed"])
        _refuse_failures(results.unknown_positions(failed))
        _refuse_failures(results.impossible_failures(failed, cycle.number))
    if audit.change(cycle, values, actor=actor, reason=reason):
        if not CycleResults.of(specimen_set).tested_in(len(results.cycles)):
            _refuse_failures([f"That would leave no specimen for cycle {len(results.cycles)}."])
        sync_results(specimen_set, before=results, from_cycle=cycle.number, actor=actor)
        raise_revision(specimen_set.study_id)
    return cycle


@transaction.atomic
def strike_out_cycle(*, actor: User, cycle: Cycle, reason: str) -> Cycle:
    """Take back the latest cycle, such as one entered on the wrong set. Its record stays."""
    specimen_set, results, cycle = _lock(cycle)
    entries.strike_out(cycle, actor=actor, reason=reason)
    sync_results(specimen_set, before=results, from_cycle=cycle.number, actor=actor)
    raise_revision(specimen_set.study_id)
    return cycle


def _lock(cycle: Cycle) -> tuple[SpecimenSet, CycleResults, Cycle]:
    specimen_set = lock_set(cycle.specimen_set)
    cycle = specimen_set.cycles.get(pk=cycle.pk)
    if cycle.struck_out:
        raise ValidationError("This cycle has been struck out.")
    return specimen_set, CycleResults.of(specimen_set), cycle


def _refuse_failures(problems: Iterable[str]) -> None:
    if messages := list(problems):
        raise ValidationError({"failed": messages[:10]})
