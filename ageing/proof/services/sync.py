"""Services that keep a set's results and state in step with its cycles and specimens."""

from contextlib import suppress

from django.core.exceptions import ValidationError

from accounts.models import User
from ageing.proof.models import Cycle, ProofResult
from ageing.proof.results import CycleResults
from ageing.studies.entries import set_cycles_recorded
from ageing.studies.models import SpecimenSet
from ageing.studies.services.sets import resume_set, stop_set

NO_SPECIMEN_LEFT = "No specimen is left"


def store_new_results(cycle: Cycle, *, before: CycleResults, actor: User) -> None:
    """Store the results of a cycle that has just been added, and so has none to supersede."""
    results = CycleResults(before.specimens, [*before.cycles, cycle])
    cycle.standing_results = ProofResult.objects.bulk_create(
        ProofResult(cycle=cycle, specimen=each, passed=each.position not in cycle.failed)
        for each in results.tested_in(cycle.number)
    )
    sync_running_state(cycle.specimen_set, before=before, results=results, actor=actor)


def sync_results(
    specimen_set: SpecimenSet, *, before: CycleResults, from_cycle: int, actor: User
) -> None:
    """Bring the specimens' results and the set's state into line with its cycles."""
    results = CycleResults.of(specimen_set)
    _store_results(specimen_set, results, from_cycle)
    set_cycles_recorded(specimen_set, len(results.cycles))
    sync_running_state(specimen_set, before=before, results=results, actor=actor)


def sync_running_state(
    specimen_set: SpecimenSet, *, before: CycleResults, results: CycleResults, actor: User
) -> None:
    if not results.survivors:
        stop_set(actor=actor, specimen_set=specimen_set, reason=NO_SPECIMEN_LEFT)
    elif not before.survivors:
        # If its holder or oven has been taken since, the set stays stopped for an engineer to move.
        with suppress(ValidationError):
            reason = "A specimen is left after all"
            resume_set(actor=actor, specimen_set=specimen_set, reason=reason, undoing=True)


def _store_results(specimen_set: SpecimenSet, results: CycleResults, from_cycle: int) -> None:
    wanted = {
        (cycle.pk, specimen.pk, specimen.position not in cycle.failed)
        for cycle in results.cycles[from_cycle - 1 :]
        for specimen in results.tested_in(cycle.number)
    }
    rows = ProofResult.objects.filter(
        cycle__specimen_set=specimen_set, cycle__number__gte=from_cycle, superseded=False
    )
    stored = {(each.cycle_id, each.specimen_id, each.passed): each.pk for each in rows}
    if outdated := [stored[key] for key in stored.keys() - wanted]:
        ProofResult.objects.filter(pk__in=outdated).update(superseded=True)
    ProofResult.objects.bulk_create(
        ProofResult(cycle_id=cycle_id, specimen_id=specimen_id, passed=passed)
        for cycle_id, specimen_id, passed in sorted(wanted - stored.keys())
    )
