"""Every write to a study takes its lock first, and raises its revision before it commits."""

from functools import partial

from django.db import transaction
from django.db.models import F

from ageing.queue import enqueue
from ageing.studies.models import SpecimenSet, Study
from ageing.studies.tasks import evaluate_study
from core import audit, clock


def lock_set(specimen_set: SpecimenSet) -> SpecimenSet:
    """Lock the set's study, and return the set as it is now."""
    study = audit.lock(Study, specimen_set.study_id)
    return study.sets.get(pk=specimen_set.pk)


def raise_revision(study_id: int) -> None:
    """Mark the study's evaluation as stale, and ask for a new one after the commit.

    Each service calls this itself, and never through a helper, so that a reader can see it.
    """
    Study.objects.filter(pk=study_id).update(
        revision=F("revision") + 1, changed_at=clock.now(), failed_at=None, failure=""
    )
    transaction.on_commit(partial(enqueue, evaluate_study, study_id))
