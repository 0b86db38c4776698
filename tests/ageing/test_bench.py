from datetime import UTC, datetime, timedelta

import icalendar
import pytest
import segno

from accounts.services import update_user
from ageing.bench.digest import send_due_digests
from ageing.studies.services.stays import load
from core import clock

WEDNESDAY = datetime(2025, 6, 4, 8, tzinfo=UTC)
HOUR = timedelta(hours=1)


@pytest.fixture
def day(lab):
    """A set at each stage, by name."""
    with clock.moved_to(WEDNESDAY):
        names = ["overdue", "due_today", "cooling", "to_load", "ready_to_stop", "in_oven"]
        sets = {name: lab.set(cycle_h=96, oven=lab.oven(), holder=lab.holder()) for name in names}
        for name, left_h in (("overdue", -1), ("due_today", 13), ("in_oven", 72)):
            load(actor=lab.technician, specimen_set=sets[name], at=WEDNESDAY + (left_h - 96) * HOUR)
        lab.stay(sets["cooling"], WEDNESDAY - 97 * HOUR, hours=96)
        lab.age(sets["ready_to_stop"])
        lab.evaluate(sets["ready_to_stop"].study)
        yield sets


def test_each_stage_and_the_weekend(day, api, browse):
    found = api.get("/api/v1/today/").json()["sets"]
    assert [(each["stage"], each["set"]) for each in found] == [
        (name, s.pk) for name, s in day.items()
    ]
    assert [each["stage"] for each in found if each["on_weekend"]] == ["to_load", "in_oven"]
    page = browse("technician").get("/today/")
    assert (page.text.count('class="job '), "On a weekend" in page.text) == (6, True)
    assert "Out of the oven" not in browse("viewer").get("/today/").text


@pytest.mark.parametrize(
    ("stage", "page"), [("cooling", "record"), ("overdue", "next"), ("to_load", "next")]
)
def test_a_scan_opens_the_holders_next_action(day, browse, stage, page):
    specimen_set = day[stage]
    for code in (
        f"https://lab.example/scan/holder/{specimen_set.holder_id}/",
        f"httpÖ--lab-scan-holder-{specimen_set.holder_id}-",
        specimen_set.holder.code.lower(),
    ):
        answer = browse("technician").get("/scan/", {"code": code}, follow=True)
        assert answer.redirect_chain[-1][0] == f"/sets/{specimen_set.pk}/{page}/"


def test_labels_hold_the_laboratorys_address(lab, browse, settings):
    settings.SITE_URL = "https://lab.example"
    holder = lab.holder()
    (label,) = browse("viewer").get("/holders/labels/").context["labels"]
    expected = segno.make_qr(f"https://lab.example/scan/holder/{holder.pk}/", error="q")
    assert label.image == expected.svg_data_uri(omitsize=True)


def test_the_calendar_feed_is_private_and_opens_nothing_else(day, lab, api, browse, client):
    api.patch(f"/api/v1/studies/{day['overdue'].study_id}/", {"title": "A;\r\nEND:VEVENT"})
    url = (
        browse("viewer").post("/account/", {"name": "Phone", "scope": "calendar"}).context["secret"]
    )
    first, *others = icalendar.Calendar.from_ical(client.get(url).content).events
    assert (first.start, len(others)) == (WEDNESDAY - HOUR, 2)
    assert first["description"].endswith("END:VEVENT")
    secret = url.rpartition("/")[2].removesuffix(".ics")
    assert (
        client.get("/api/v1/studies/", headers={"Authorization": f"Token {secret}"}).status_code
        == 401
    )
    assert client.get(url.replace(secret, secret[:-1])).status_code == 404


def test_the_digest_comes_once_a_morning_with_what_is_new(day, lab, people, settings, mailoutbox):
    update_user(
        actor=None, user=people["engineer"], email="engineer@lab.example", wants_digest=True
    )
    send_due_digests()
    assert not mailoutbox
    settings.SENDS_MAIL = True
    for hours in (0, 1, 18, 21):
        with clock.moved_to(WEDNESDAY + hours * HOUR):
            send_due_digests()
    first, second = (each.body for each in mailoutbox)
    assert (f"Overdue: {day['overdue'].holder}" in first, "at least 3 are needed" in first) == (
        True,
        True,
    )
    assert "NEW FINDINGS" not in second
