"""Sending the notifications that are due, and trying again when that fails."""

import logging
from collections.abc import Sequence
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.db.models import F, QuerySet
from django.template.loader import render_to_string

from accounts.models import User
from ageing.studies.models import Study
from core import audit, clock
from endurance.wording import count
from reports.attention.models import Notification, RaisedFinding
from reports.issuing.models import Submission

logger = logging.getLogger(__name__)

LONGEST_WAIT = timedelta(hours=1)
# If a worker dies while it sends, another takes over after this long.
_LEASE = timedelta(minutes=10)


def unsent() -> QuerySet[Notification]:
    return Notification.objects.exclude(due_at=None)


def send_due(study_id: int | None = None) -> None:
    """Send one e-mail for each person and study. This is safe to run twice at once."""
    if not settings.SENDS_MAIL:
        return
    due = Notification.objects.filter(due_at__lte=clock.now())
    due = due.filter(study=study_id) if study_id else due
    for user_id, of_study in list(due.order_by().values_list("user", "study").distinct()):
        if claimed := _claim(user_id, of_study):
            _deliver(claimed)


@transaction.atomic
def _claim(user_id: int, study_id: int) -> list[Notification]:
    """Take the pair's notifications if any is due, and drop those that are no longer news."""
    study = audit.lock(Study, study_id)
    waiting = list(unsent().filter(user=user_id, study=study).select_related("user", "study"))
    due = [each for each in waiting if each.due_at and each.due_at <= clock.now()]
    if not due:
        return []
    user = due[0].user
    topics = set()
    if user.is_active and user.email and user in {study.responsible, *study.following}:
        topics = set(_news(study).values_list("key", flat=True))
        submissions = Submission.objects.waiting().testing(study).values_list("pk", flat=True)
        topics |= {each.topic for each in due if each.submission_id in submissions}
    # One that is dropped was never told, so it may be when its finding returns.
    unsent().filter(pk__in=[each.pk for each in due if each.topic not in topics]).delete()
    claimed = [each for each in due if each.topic in topics]
    unsent().filter(pk__in=[each.pk for each in claimed]).update(due_at=clock.now() + _LEASE)
    return claimed


def _news(study: Study) -> QuerySet[RaisedFinding]:
    standing = RaisedFinding.objects.standing().filter(study=study, study__archived_at=None)
    return standing.filter(acknowledgement=None).order_by("id")


def _deliver(notifications: Sequence[Notification]) -> None:
    rows = Notification.objects.filter(pk__in=[each.pk for each in notifications])
    user, study = notifications[0].user, notifications[0].study
    findings = list(_news(study).filter(key__in=[each.topic for each in notifications]))
    submissions = [each.submission for each in notifications if each.submission]
    try:
        if findings or submissions:
            _send(user, study, findings, submissions)
    except (OSError, ValueError) as error:
        failures = max(each.failures for each in notifications)
        wait = min(timedelta(minutes=2 ** min(failures, 10)), LONGEST_WAIT)
        problem = (str(error) or type(error).__name__)[:300]
        rows.update(due_at=clock.now() + wait, failures=F("failures") + 1, error=problem)
        logger.warning("The e-mail to %s will be tried again: %s", user.username, problem)
    else:
        rows.update(due_at=None, error="")


def _send(
    user: User, study: Study, findings: Sequence[RaisedFinding], submissions: Sequence[Submission]
) -> None:
    news = ["A report awaits your approval"] if submissions else []
    if findings:
        news.append(str(findings[0]) if len(findings) == 1 else count(len(findings), "new finding"))
    context = {"study": study, "findings": findings, "submissions": submissions}
    body = render_to_string("attention/notification.txt", context | {"site_url": settings.SITE_URL})
    # A title can hold a line break, which a header cannot.
    subject = " ".join(f"Study {study.pk}, {study.title}: {'; '.join(news)}".split())
    send_mail(subject, body, None, [user.email])
