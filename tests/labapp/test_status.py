"""Status for admins and monitors."""

import socket
from datetime import timedelta

import pytest

from ageing.studies.models import Study
from core import clock
from labapp import checks, heartbeat, tasks
from labapp.backups.origin import present_origin


@pytest.fixture
def troubled(call, settings, tmp_path, monkeypatch):
    """Lists the parts that have failed, and checks that a monitor gets 503 exactly if any has."""
    settings.DATA_DIR, admin = tmp_path, call("admin")
    monkeypatch.setattr(checks, "MIN_FREE_BYTES", 0)

    def parts(*, age_s=0):
        with clock.moved_to(clock.now() + timedelta(seconds=age_s)):
            status, health = admin.get("/api/v1/status/"), admin.get("/api/v1/status/health/")
        failed = {each["part"]: each["detail"] for each in status.json() if not each["ok"]}
        assert (status.status_code, health.status_code) == (200, 503 if failed else 200)
        assert [each["part"] for each in health.json() if not each["ok"]] == list(failed)
        return failed

    return parts


def all_is_well():
    tasks.record_heartbeat.apply()
    heartbeat.record_event(present_origin().event(heartbeat.BACKUP), "somewhere")


def test_the_status_names_what_needs_attention(lab, call, troubled):
    assert list(troubled()) == ["worker", "backup"]
    all_is_well()
    for age_s, expected in [(10**8, ["worker", "backup"]), (3600, ["worker"]), (0, [])]:
        assert list(troubled(age_s=age_s)) == expected
    assert "has been moved" in call("admin").get("/api/v1/status/").text
    Study.objects.filter(pk=lab.study().pk).update(changed_at="2001-01-01T00:00Z")
    assert list(troubled()) == ["backlog"]


def test_a_backup_noted_by_an_earlier_version_may_be_of_any_database(troubled):
    heartbeat.record_event("last-backup", "somewhere")
    assert "None has been made of this database" in troubled()["backup"]


def test_a_mail_server_that_does_not_answer_shows_before_any_message_is_sent(troubled, settings):
    all_is_well()
    # A port that is taken, and on which nothing listens.
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        settings.SENDS_MAIL = True
        settings.EMAIL_HOST, settings.EMAIL_PORT = silent.getsockname()
        tasks.check_mail_server.apply()
    assert "refused" in troubled()["mail"]
    settings.SENDS_MAIL = False
    assert troubled() == {}
