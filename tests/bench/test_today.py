import re
from datetime import UTC, datetime, timedelta
from html import unescape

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


def test_a_large_laboratory_shows_what_needs_doing_and_folds_the_rest(lab, browse):
    study, ovens = lab.study(), [lab.oven() for _ in range(3)]
    sets = [lab.set(study, size=1, cycle_h=96, oven=ovens[n // 9]) for n in range(27)]
    for each in sets[:-1]:
        load(
            actor=lab.technician,
            specimen_set=each,
            at=clock.now() - (99 if each is sets[9] else 1) * HOUR,
        )

    def shown(url):
        page = browse("technician").get(url).context
        return [job.set for group in page["ovens"] for job in group.shown], len(page["idle_ovens"])

    assert shown("/today/") == ([sets[9], sets[-1]], 1)
    assert shown(f"/today/?keep={sets[0].pk}") == ([sets[0], sets[9], sets[-1]], 0)


def test_the_days_sheets_cross_out_earlier_failures(day, lab, browse):
    lab.cycle(day["to_load"], [2])
    viewer = browse("viewer")
    sheets = viewer.get("/sheets/").context["sheets"]
    assert [each.job.stage for each in sheets] == ["overdue", "due_today", "cooling"]
    page = viewer.get("/sheets/", {"holder": day["to_load"].holder_id})
    (sheet,) = page.context["sheets"]
    assert [slot.absence for slot in sheet.holders[0].rows[0][:3]] == ["", "failed in 1", ""]
    assert f"{day['to_load'].specification.proof_voltage_v} V" in page.text
    address = f"/scan/set/{day['to_load'].pk}/"
    assert sheet.image == segno.make_qr(f"http://testserver{address}", error="q").svg_data_uri(
        omitsize=True
    )
    assert browse("technician").get(address).url == f"/sets/{day['to_load'].pk}/record/"


def test_a_large_laboratory_folds_rows_away_and_each_can_be_fetched(day, lab, browse):
    oven = day["overdue"].oven
    for each_oven in [oven] * 4 + [lab.oven()] * 4:
        ageing = lab.set(cycle_h=96, oven=each_oven, holder=lab.holder())
        load(actor=lab.technician, specimen_set=ageing, at=WEDNESDAY - HOUR)
    technician = browse("technician")

    def rows(html):
        return re.findall(r'<div class="job \w+" id="set-(\d+)"', html)

    page = technician.get("/today/?keep=7777").text
    folds = [unescape(each) for each in re.findall(r'data-rows="([^"]+)"', page)]
    fetched = "".join(technician.get(each).text for each in folds)
    every_row = rows(technician.get("/today/?all").text)
    assert (len(rows(page)), len(every_row)) == (5, 14)
    assert sorted(rows(page) + rows(fetched)) == sorted(every_row)
    assert f'value="/today/?keep=7777&amp;keep={ageing.pk}"' in fetched
    assert fetched.count(f"09:00 {ageing.bench_name}") == 1
