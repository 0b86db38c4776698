"""Telling people that a daily backup failed: in the log, under Status and by e-mail."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.db import DatabaseError
from django.utils import timezone

from accounts.models import User
from core import clock
from core.roles import Role
from labapp import heartbeat
from labapp.backups.origin import Origin

logger = logging.getLogger(__name__)


def report_failure(origin: Origin, note: str, problem: str) -> None:
    logger.error("%s", problem)
    heartbeat.record_event(origin.event(note), problem)
    told = heartbeat.last_event(heartbeat.BACKUP_ALERT)
    if settings.SENDS_MAIL and not (told and timezone.localdate(told.at) == clock.today()):
        try:
            _tell_admins(origin, problem)
        except (OSError, ValueError, DatabaseError) as error:
            logger.warning("The admins cannot be told of it: %s", error)
        else:
            heartbeat.record_event(heartbeat.BACKUP_ALERT)


def _tell_admins(origin: Origin, problem: str) -> None:
    admins = User.objects.filter(role=Role.ADMIN, is_active=True).exclude(email="")
    body = (
        f"{problem}\n\nThis is {origin.title}, in {origin.database}.\n\n"
        "Admin → Status shows when it works again. You get this message at most once a day.\n"
    )
    addresses = list(admins.values_list("email", flat=True))
    send_mail("Endurance Lab: the daily backup failed", body, None, addresses)
