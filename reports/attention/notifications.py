"""Deciding who is to be told what, in the transaction that gives the cause."""

from collections.abc import Iterable
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.db import transaction
from django.db.models import Q

from accounts.models import User
from ageing.queue import enqueue
from ageing.studies.models import Stay, Study
from core import clock
from core.roles import Role
from reports.attention.models import Notification, RaisedFinding
from reports.attention.tasks import notify
from reports.issuing.models import Submission

SETTING_UP = timedelta(minutes=10)
"""How long the findings of a study that has not begun wait, as its next set may mend them."""


def tell_of_findings(study: Study, findings: Iterable[RaisedFinding]) -> None:
    if not settings.SENDS_MAIL or study.archived:
        return
    has_begun = study.is_under_way or Stay.objects.filter(specimen_set__study=study).exists()
    due_at = clock.now() if has_begun else clock.now() + SETTING_UP
    people = _people(study)
    _queue(
        [
            Notification(user=x, study=study, topic=f.key, due_at=due_at)
            for f in findings
            for x in people
        ]
    )


def tell_of_submission(submission: Submission) -> None:
    if not (settings.SENDS_MAIL and (study := submission.tested_study)):
        return
    about = {"study": study, "topic": f"submission {submission.pk}", "submission": submission}
    _queue(
        [
            Notification(user=user, due_at=clock.now(), **about)
            for user in _people(study)
            if user.has_role(Role.ENGINEER) and user != submission.submitted_by
        ]
    )


def _people(study: Study) -> list[User]:
    concerned = Q(pk=study.responsible_id) | Q(pk__in=study.followers.values("user"))
    return list(User.objects.filter(concerned, is_active=True).exclude(email=""))


def _queue(notifications: list[Notification]) -> None:
    if notifications:
        Notification.objects.bulk_create(notifications, ignore_conflicts=True)
        # Without a broker this runs on a thread, so that no page waits for the mail server.
        transaction.on_commit(partial(enqueue, notify, notifications[0].study_id, slow=True))
