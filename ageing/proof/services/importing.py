"""Storing a file's cycles in bulk. The rows are those that `record_cycle` would store in turn."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.models import User
from ageing.proof.models import Cycle, ProofResult
from ageing.proof.results import CycleResults
from ageing.proof.services.sync import NO_SPECIMEN_LEFT
from ageing.studies.entries import set_cycles_recorded
from ageing.studies.models import SpecimenSet
from ageing.studies.revisions import lock_set, raise_revision
from ageing.studies.services.sets import stop_set
from core import bulk

_FIELDS = (
    *("hours", "room_temperature_c", "oven_temperature_c", "note"),
    *("tested_at", "test_time_unknown"),
)


@transaction.atomic
def import_cycles(
    *, actor: User, specimen_set: SpecimenSet, cycles: Sequence[Mapping[str, Any]]
) -> None:
    """Append cycles to a set that has no oven times. Those after its last failure are left out."""
    specimen_set = lock_set(specimen_set)
    specimen_set.study.method.require_records(Cycle)
    left = {each.position: each.pk for each in CycleResults.of(specimen_set).survivors}
    first, rows = specimen_set.next_cycle, []
    tested: list[list[list[Any]]] = []
    for number, cycle in enumerate(cycles, first):
        if not left:
            break
        rows.append((number, sorted(cycle["failed"]), *(cycle[name] for name in _FIELDS)))
        failed = [left.pop(position, None) for position in cycle["failed"]]
        if None in failed:
            raise ValidationError(f"A specimen fails in cycle {number} that was not in the test.")
        tested.append([failed, list(left.values())])
    names = ("number", "failed", *_FIELDS)
    bulk.check(Cycle, names, rows)
    bulk.insert(Cycle, names, rows, {"specimen_set": specimen_set, "recorded_by": actor})
    created = specimen_set.cycles.filter(number__gte=first)
    results = (
        (cycle_id, specimen_id, passed)
        for cycle_id, outcomes in zip(created.values_list("pk", flat=True), tested, strict=True)
        for passed, specimen_ids in zip((False, True), outcomes, strict=True)
        for specimen_id in specimen_ids
    )
    bulk.insert(ProofResult, ("cycle", "specimen", "passed"), results)
    bulk.write_history(created, actor=actor)
    bulk.announce(created, actor=actor)
    set_cycles_recorded(specimen_set, first + len(rows) - 1)
    if not left:
        stop_set(actor=actor, specimen_set=specimen_set, reason=NO_SPECIMEN_LEFT)
    raise_revision(specimen_set.study_id)
