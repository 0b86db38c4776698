"""Noticing that a waiting submission has become void, so that lists stop asking for approval.

Approving never relies on this. It asks `Submission.current_state` itself.
"""

from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from ageing.changes.models import InsulationSystem, Modification, SystemChange
from ageing.comparisons.models import Comparison
from ageing.ovens.models import Calibration, Oven, ProofTester
from ageing.studies.models import Study
from core import audit
from reports.issuing import subjects
from reports.issuing.models import Submission
from reports.records.contents import lock_studies
from specimens.models import Holder

PRINTED_MODELS = (
    *(Comparison, SystemChange, Modification, InsulationSystem),
    *(Oven, ProofTester, Holder, Calibration),
)
"""What a report prints besides its studies, whose changes raise no study's revision."""


def recheck(submissions: QuerySet[Submission]) -> None:
    for submission in submissions.filter(state=Submission.State.WAITING):
        if submission.found_void == (submission.current_state is Submission.State.VOID):
            continue
        with transaction.atomic():
            lock_studies(subjects.studies_of(submission.subject))
            present = audit.lock(Submission, submission.pk)
            is_void = present.current_state is Submission.State.VOID
            if present.state == Submission.State.WAITING and present.found_void != is_void:
                present.found_void = is_void
                Submission.objects.filter(pk=present.pk).update(found_void=is_void)
                audit.announce(present, "changed", actor=None, changed=["found_void"])


def on_evaluation_replaced(*, study: Study, **kwargs: Any) -> None:
    _recheck_later(Submission.objects.testing(study, or_as_reference=True))


def on_printed_record_written(**kwargs: Any) -> None:
    _recheck_later(Submission.objects.waiting())


def _recheck_later(submissions: QuerySet[Submission]) -> None:
    # After the commit, because the locks of a report's studies may come before those now held.
    transaction.on_commit(partial(recheck, submissions), robust=True)
