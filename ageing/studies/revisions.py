"""Every write to a study takes its lock first, and raises its revision before it commits."""

from collections.abc import Iterable, Sequence
from functools import partial

from django.db import transaction
from django.db.models import F

from ageing.queue import enqueue
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.models.sets import travelling_with
from ageing.studies.tasks import evaluate_study
from core import audit, clock


def lock_set(specimen_set: SpecimenSet) -> SpecimenSet:
    """Lock the studies of the set and of those that travel with it. Return it as it is now."""
    return lock_with_companions([specimen_set])[0]


def lock_with_companions(sets: Sequence[SpecimenSet]) -> list[SpecimenSet]:
    """Lock and return these sets, followed by those that travel with them."""
    return lock_sets([*sets, *travelling_with(sets)])


def lock_sets(sets: Iterable[SpecimenSet]) -> list[SpecimenSet]:
    """Lock several sets' studies, always in one order so that two writers cannot deadlock."""
    sets = list(sets)
    studies = {pk: audit.lock(Study, pk) for pk in sorted({each.study_id for each in sets})}
    locked = [audit.read(SpecimenSet, each.pk) for each in sets]
    for each in locked:
        each.study = studies[each.study_id]
    return locked


def raise_revision(study_id: int) -> None:
    """Mark the study's evaluation as stale, and ask for a new one after the commit.

    Each service calls this itself, and never through a helper, so that a reader can see it.
    """
    Study.objects.filter(pk=study_id).update(
        revision=F("revision") + 1, changed_at=clock.now(), failed_at=None, failure=""
    )
    transaction.on_commit(partial(enqueue, evaluate_study, study_id))


def mark_changed(study_id: int) -> None:
    """Note a change that the evaluation does not depend on, for those who ask what has changed."""
    Study.objects.filter(pk=study_id).update(changed_at=clock.now())
