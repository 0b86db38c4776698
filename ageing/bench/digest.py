"""The daily e-mail: what is due, and the findings that are new since the last one."""

import logging
from collections.abc import Iterator
from datetime import datetime, time, timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import Q
from django.template.loader import render_to_string
from django.utils import formats, timezone

from accounts.models import User
from ageing.bench.jobs import Stage, calibrations_due, jobs
from ageing.bench.oven_groups import present_interruptions, week_ahead
from ageing.studies.models import StoredEvaluation, Study
from core import clock
from endurance import Finding

logger = logging.getLogger(__name__)

EARLIEST_SEND_TIME = time(6)


def send_due_digests() -> None:
    """Send each subscriber at most one digest a day, unless it is empty. This is safe to repeat."""
    now = clock.now()
    morning = timezone.make_aware(datetime.combine(clock.today(), EARLIEST_SEND_TIME))
    if not settings.SENDS_MAIL or now < morning:
        return
    recipients = User.objects.filter(
        Q(digest_sent_at=None) | Q(digest_sent_at__lt=morning), wants_digest=True, is_active=True
    )
    for user in recipients:
        # The digest is marked as sent first, so that two workers cannot both send it.
        if recipients.filter(pk=user.pk).update(digest_sent_at=now):
            try:
                _send(user, since=user.digest_sent_at or now - timedelta(days=1))
            except OSError as error:
                User.objects.filter(pk=user.pk).update(digest_sent_at=user.digest_sent_at)
                logger.warning("The digest for %s will be tried again: %s", user.username, error)


def _send(user: User, *, since: datetime) -> None:
    all_jobs = jobs()
    content = {
        "jobs": [job for job in all_jobs if job.stage is not Stage.IN_OVEN],
        "week": [job for day in week_ahead(all_jobs) for job in day.jobs],
        "findings": list(_new_findings(since)),
        "calibrations": calibrations_due(),
        "interruptions": present_interruptions(),
    }
    if any(content.values()):
        body = render_to_string("bench/digest.txt", content | {"site_url": settings.SITE_URL})
        send_mail(f"Endurance Lab, {formats.date_format(clock.today())}", body, None, [user.email])


def _new_findings(since: datetime) -> Iterator[tuple[Study, Finding]]:
    evaluated = Study.objects.filter(evaluation__computed_at__gt=since)
    for study in evaluated.select_related("evaluation"):
        before = study.evaluations.filter(computed_at__lte=since).order_by("revision", "id").last()
        known = {(each.code, each.temperature_c) for each in _findings(before)}
        for each in _findings(study.evaluation):
            if (each.code, each.temperature_c) not in known:
                yield study, each


def _findings(stored: StoredEvaluation | None) -> list[Finding]:
    if stored is None or not stored.result.included_sets:
        return []
    return [*stored.result.findings, *stored.result.early_warnings]
