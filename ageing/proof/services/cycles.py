from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.proof.models import Cycle
from ageing.proof.results import CycleResults
from ageing.proof.services.sync import store_new_results, sync_results
from ageing.studies import entries
from ageing.studies.models import Specimen, SpecimenSet
from ageing.studies.oven_time import OvenTime
from ageing.studies.placement import clocked_hours
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.entries import follow_correction, save_in_timeline
from ageing.studies.services.timeline import sync_timeline
from core import audit

ENTRY_FIELDS = [
    "hours",
    "failed",
    "room_temperature_c",
    "oven_temperature_c",
    "tester",
    "tested_at",
    "note",
]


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
    oven_time = OvenTime.of(specimen_set)
    cycle = Cycle(
        specimen_set=specimen_set,
        number=number,
        failed=sorted(failed),
        oven_id=specimen_set.oven_id,
        recorded_by=actor,
        **values,
    )
    if values.get("hours") is None:
        cycle.hours = clocked_hours(cycle, oven_time, field="hours")
    cycle.clean_fields(exclude=["specimen_set", "oven", "recorded_by"])
    _refuse_failures(results.unknown_positions(cycle.failed))
    if number <= len(results.cycles):
        recorded = results.cycles[number - 1]
        if audit.changed_values(recorded, {name: getattr(cycle, name) for name in ENTRY_FIELDS}):
            raise entries.AlreadyRecordedError(recorded)
        return recorded, False
    entries.check_next_number(cycle)
    entries.check_test_time(cycle, results.cycles)
    _refuse_failures(results.impossible_failures(cycle.failed, number))
    if reason := entries.closed_reason(specimen_set, specimens_left=bool(results.survivors)):
        raise ValidationError(reason)
    save_in_timeline(cycle, oven_time, cycle.hours, actor=actor)
    store_new_results(cycle, before=results, actor=actor)
    raise_revision(specimen_set.study_id)
    return cycle, True


class CycleLogError(ValidationError):
    """One of several cycles was refused, so none was stored."""

    def __init__(self, number: int, error: ValidationError) -> None:
        super().__init__([f"Cycle {number}: {message}" for message in error.messages])
        self.number = number
        self.cause = error


@transaction.atomic
def record_cycles(
    *, actor: User, specimen_set: SpecimenSet, cycles: Sequence[Mapping[str, Any]]
) -> list[tuple[Cycle, bool]]:
    """Record several cycles, such as those of a paper log: all of them, or none."""
    recorded = []
    for values in cycles:
        try:
            recorded.append(record_cycle(actor=actor, specimen_set=specimen_set, **values))
        except entries.AlreadyRecordedError as conflict:
            raise CycleLogError(values["number"], ValidationError(str(conflict))) from None
        except ValidationError as error:
            raise CycleLogError(values["number"], error) from None
    return recorded


@transaction.atomic
def move_failure(*, actor: User, specimen: Specimen, cycle: int, reason: str) -> Specimen:
    """Correct the cycle in which a specimen failed. It has passed every one before that."""
    audit.require_reason(reason)
    specimen_set = lock_set(specimen.specimen_set)
    specimen_set.study.method.require_records(Cycle)
    results, position = CycleResults.of(specimen_set), specimen.position
    if not (failed_in := results.failed_in.get(position)):
        raise ValidationError(f"Specimen {position} has not failed. Correct the cycle instead.")
    if cycle == failed_in or not 1 <= cycle <= len(results.cycles):
        problem = f"It failed in cycle {failed_in}. Choose another of those that are recorded."
        raise ValidationError({"cycle": problem})
    source, target = results.cycles[failed_in - 1], results.cycles[cycle - 1]
    others = [each for each in source.failed if each != position]
    # The failure leaves one cycle and joins the other before anything follows from either.
    audit.change(source, {"failed": others}, actor=actor, reason=reason)
    if problems := list(CycleResults.of(specimen_set).impossible_failures([position], cycle)):
        raise ValidationError({"cycle": problems})
    failed = sorted([*target.failed, position])
    audit.change(target, {"failed": failed}, actor=actor, reason=reason)
    if not CycleResults.of(specimen_set).tested_in(len(results.cycles)):
        problem = f"That would leave no specimen for cycle {len(results.cycles)}."
        raise ValidationError({"cycle": problem})
    sync_results(specimen_set, before=results, from_cycle=min(failed_in, cycle), actor=actor)
    raise_revision(specimen_set.study_id)
    return specimen


@transaction.atomic
def correct_cycle(*, actor: User, cycle: Cycle, reason: str, **values: Any) -> Cycle:
    """Correct a cycle. A specimen that did not fail after all has passed the later cycles."""
    audit.require_reason(reason)
    specimen_set, results, cycle = _lock(cycle)
    if "failed" in values:
        values["failed"] = failed = sorted(values["failed"])
        _refuse_failures(results.unknown_positions(failed))
        _refuse_failures(results.impossible_failures(failed, cycle.number))
    if changed := entries.correct(cycle, values, actor=actor, reason=reason):
        if not CycleResults.of(specimen_set).tested_in(len(results.cycles)):
            _refuse_failures([f"That would leave no specimen for cycle {len(results.cycles)}."])
        if changed & {"hours", "tested_at"}:
            follow_correction(cycle, changed, actor=actor)
        sync_results(specimen_set, before=results, from_cycle=cycle.number, actor=actor)
        raise_revision(specimen_set.study_id)
    return cycle


@transaction.atomic
def strike_out_cycle(*, actor: User, cycle: Cycle, reason: str) -> Cycle:
    """Take back the latest cycle, such as one entered on the wrong set. Its record stays."""
    specimen_set, results, cycle = _lock(cycle)
    entries.strike_out(cycle, actor=actor, reason=reason)
    sync_results(specimen_set, before=results, from_cycle=cycle.number, actor=actor)
    sync_timeline(lock_set(specimen_set), actor=actor)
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
