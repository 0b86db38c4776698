"""How the parts of this installation are doing."""

import shutil
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

import redis
from django.conf import settings
from django.db import connection
from django.db.models import Count, Min, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.defaultfilters import filesizeformat
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from ageing.studies.models import Study
from core import clock
from core.api.views import BaseAPIView
from core.roles import Role
from core.views.base import BaseView
from endurance.wording import count
from labapp import heartbeat
from labapp.backups.automatic import is_automatic
from reports.attention import delivery

MAX_DELAY = timedelta(minutes=1)
MAX_BACKUP_AGE = timedelta(days=2)
MIN_FREE_BYTES = 1_000_000_000


@dataclass(frozen=True)
class Check:
    part: str
    ok: bool
    detail: str


def checks() -> list[Check]:
    return [_database(), _broker(), _worker(), _backlog(), _backup(), _space(), _mail()]


def failed_studies() -> QuerySet[Study]:
    return Study.objects.exclude(failed_at=None)


def _database() -> Check:
    version = ".".join(map(str, connection.get_database_version()[:2]))
    return Check("database", True, f"{connection.display_name} {version} answers.")


def _broker() -> Check:
    if not settings.REDIS_URL:
        return Check("broker", True, "None is needed: the server runs its own tasks.")
    try:
        with redis.Redis.from_url(
            settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2
        ) as broker:
            broker.ping()
    except redis.RedisError:
        return Check("broker", False, "Redis does not answer. Entries are saved; results wait.")
    return Check("broker", True, "Redis answers.")


def _worker() -> Check:
    beat = heartbeat.last_event(heartbeat.HEARTBEAT)
    detail = (
        f"Its last heartbeat was {clock.text(beat.at)}." if beat else "It has had no heartbeat."
    )
    if beat and clock.now() - beat.at < MAX_DELAY:
        return Check("worker", True, detail)
    return Check("worker", False, f"{detail} Are the worker and beat running?")


def _backlog() -> Check:
    waiting = Study.objects.stale().aggregate(
        studies=Count("pk"), failed=Count("failed_at"), since=Min("changed_at")
    )
    if not waiting["studies"]:
        return Check("backlog", True, "Every result is up to date.")
    failed = waiting["failed"]
    detail = f"{count(waiting['studies'], 'result')} to calculate, the oldest from a change of "
    detail += f"{clock.text(waiting['since'])}."
    if failed:
        detail += f" {failed} failed."
    return Check("backlog", not failed and clock.now() - waiting["since"] < MAX_DELAY, detail)


def _backup() -> Check:
    if last := heartbeat.last_event(heartbeat.BACKUP):
        recent = clock.now() - last.at < MAX_BACKUP_AGE
        # A missing file is no fault, since backups belong on another disk.
        gone = "" if Path(last.text).exists() else ". It has been moved or deleted since."
        return Check(
            "backup", recent, f"The last was made {clock.text(last.at)}: {last.text}{gone}"
        )
    if settings.DEMO:
        return Check("backup", True, "The demo needs none.")
    remedy = (
        "The server makes the first within ten minutes, and then one each day."
        if is_automatic()
        else "Run labapp backup each night."
    )
    return Check("backup", False, f"None has been made. {remedy}")


def _space() -> Check:
    free = shutil.disk_usage(settings.DATA_DIR).free
    return Check("disk", free > MIN_FREE_BYTES, f"The data folder has {filesizeformat(free)} free.")


def _mail() -> Check:
    if not settings.SENDS_MAIL:
        return Check("mail", True, "None is sent, because no mail server is set up.")
    failed = delivery.unsent().exclude(error="").select_related("user").order_by("created_at")
    if not (oldest := failed.first()):
        return Check("mail", True, "No e-mail has failed.")
    messages = count(failed.order_by().values("user", "study").distinct().count(), "e-mail")
    return Check(
        "mail",
        False,
        f"{messages} could not be sent, and will be tried again. The oldest is for "
        f"{oldest.user.email}, from {clock.text(oldest.created_at)}: {oldest.error}",
    )


class StatusView(BaseView):
    role = Role.ADMIN
    section = "status"

    def get(self, request: HttpRequest) -> HttpResponse:
        context = {"view": self, "checks": checks(), "failed": failed_studies()[:50]}
        return render(request, "status.html", context)


class PartSerializer(serializers.Serializer[Check]):
    part = serializers.CharField()
    ok = serializers.BooleanField()
    detail = serializers.CharField()


class StatusAPIView(BaseAPIView):
    read_role = Role.ADMIN

    @extend_schema(responses=PartSerializer(many=True))
    def get(self, request: Request) -> Response:
        """List the state of the database, broker, worker, backlog, backup, disk and mail."""
        return Response(PartSerializer(checks(), many=True).data)  # type: ignore[arg-type]
