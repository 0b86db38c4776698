"""What needs attention, and the e-mails that tell of it."""

import smtplib
from datetime import date, timedelta

import pytest
from django.core import mail

from accounts.services import update_user
from ageing.ovens.services.equipment import update_oven
from ageing.proof.services.cycles import correct_cycle, strike_out_cycle
from ageing.studies.services.sets import stop_set
from ageing.studies.services.specimens import report_damage
from ageing.studies.services.studies import update_study
from core import clock
from reports.attention import delivery, items
from reports.attention.models import Notification, RaisedFinding
from reports.attention.services import acknowledge
from reports.issuing.services import withdraw, withdraw_report
from tests.clock import START
from tests.lab import VALID_CYCLE_H
from tests.pdf import text_of

TOO_FEW = "Fewer than 8 cycles (240 °C)"


def asking(category="findings"):
    return [
        x.text for each in items.groups(99) if each.category.key == category for x in each.items
    ]


def hot_set(lab, **values):
    """The hottest set of a sound programme."""
    study = lab.study(**values)
    return [lab.set(study, temperature_c=c, cycle_h=h) for c, h in VALID_CYCLE_H.items()][-1]


def fail_early(lab, specimen_set):
    for failed in ([], [1, 2, 3, 4, 5, 6]):
        cycle = lab.cycle(specimen_set, failed)
    lab.evaluate(specimen_set.study)
    return cycle


def take_back(lab, cycle):
    strike_out_cycle(actor=lab.technician, cycle=cycle, reason="Wrong holder")
    lab.evaluate(cycle.specimen_set.study)


def test_an_acknowledged_finding_stays_on_the_result_and_stops_asking(lab, browse, api):
    hot, engineer = hot_set(lab), browse("engineer")
    cycle, study = fail_early(lab, hot), hot.study
    assert TOO_FEW in asking()
    assert TOO_FEW in engineer.get("/").text
    finding = RaisedFinding.objects.get(study=study, title="Fewer than 8 cycles")
    form = f"/studies/{study.pk}/acknowledge/"
    assert "required" in engineer.post(form, {"findings": finding.pk}).text
    engineer.post(form, {"findings": finding.pk, "note": "<Repeat> it in May"})
    correct_cycle(actor=lab.technician, cycle=cycle, hours=100, reason="Misread")
    assert finding.code in [each["code"] for each in lab.evaluate(study)["findings"]]
    assert TOO_FEW not in asking()
    page = browse("viewer").get(study.get_absolute_url()).text
    assert all(x in page for x in ("Error: Fewer than 8 cycles", "&lt;Repeat&gt; it in May"))
    printed = text_of(api.get(f"/api/v1/studies/{study.pk}/report.pdf").content)
    assert ("8 to 20 are needed" in " ".join(printed.split()), "in May" in printed) == (True, False)

    route = f"/api/v1/findings/{finding.pk}/"
    assert api.post(f"{route}acknowledge/", {"note": "<Repeat> it in May"}).status_code == 200
    assert "has acknowledged" in api.post(f"{route}acknowledge/", {"note": "Other"}).text
    assert api.post(f"{route}reopen/").json()["acknowledgement"] is None
    assert TOO_FEW in asking()
    assert finding.pk in [x["id"] for x in api.get("/api/v1/findings/?asking=1").json()["results"]]
    assert "it in May" in engineer.get(f"/studies/{study.pk}/history/").text


def test_a_finding_that_goes_and_returns_asks_again(lab, api):
    hot = hot_set(lab)
    slip = fail_early(lab, hot)
    first = RaisedFinding.objects.get()
    acknowledge(actor=lab.engineer, findings=[first], note="A slip")
    take_back(lab, slip)
    assert asking() == []
    route = f"/api/v1/findings/{first.pk}/"
    assert api.post(f"{route}reopen/").json()["cleared_at"]
    assert "no longer" in api.post(f"{route}acknowledge/", {"note": "Late"}).text
    assert api.post(f"{route}acknowledge/", {"note": " "}).status_code == 400
    fail_early(lab, hot)
    acknowledge(actor=lab.engineer, findings=RaisedFinding.objects.asking(), note="Real")
    take_back(lab, hot.cycles.filter(struck_out=False).last())
    fail_early(lab, hot)
    assert TOO_FEW in asking()


def test_an_excursion_in_another_cycle_is_a_new_one(lab):
    specimen_set = lab.set(oven=lab.oven(), cycle_h=10)

    def overheat(days_ago):
        start = START - timedelta(days=days_ago)
        lab.log(specimen_set.oven, start, [220, 220, 240, 240, 240, *[220] * 7])
        lab.stay(specimen_set, start, hours=10)
        lab.cycle(specimen_set, tested_at=start + timedelta(hours=11))
        lab.evaluate(specimen_set.study)

    overheat(3)
    acknowledge(actor=lab.engineer, findings=RaisedFinding.objects.asking(), note="The fan")
    assert asking() == []
    overheat(2)
    assert "Oven excursion (220 °C)" in asking()


def test_a_finding_stays_settled_while_any_report_that_was_issued_with_it_stands(lab):
    study = lab.valid_study(wire_batch=lab.batch(thermal_class=200))
    reports = [lab.issued(study, customer=name) for name in ("One", "Another")]
    for report, asks in zip(reports, (False, True), strict=True):
        withdraw_report(actor=lab.engineer, report=report, reason="Wrong item")
        assert ("Below its thermal class" in asking()) == asks


def test_each_kind_of_item_comes_and_goes(lab, django_capture_on_commit_callbacks):
    study = lab.valid_study(title="Wire", wire_batch=lab.batch(thermal_class=200))
    first, *others = study.sets.all()
    assert asking("sets") == ["The 200 °C, 220 °C and 240 °C sets are ready to stop"]
    for each in others:
        stop_set(actor=lab.engineer, specimen_set=each)
    lab.evaluate(study)
    assert asking("sets") == ["The 200 °C set is ready to stop"]

    lab.submitted(study)
    assert asking("reports") == ["Wire, for Motor Works"]
    with django_capture_on_commit_callbacks(execute=True):
        update_oven(actor=lab.engineer, oven=first.oven, code="Renamed")
    assert asking("reports") == []
    assert "Below its thermal class" in asking()
    withdraw_report(actor=lab.engineer, report=lab.issued(study), reason="Wrong item")
    assert "Below its thermal class" in asking()
    lab.issued(study, what_changed="The item")
    assert asking("reports") == asking() == []

    report_damage(actor=lab.technician, specimen=first.specimens.last(), description="Dropped")
    lab.evaluate(study)
    assert (asking("specimens"), asking()) == (["Damage to specimen 11 at 200 °C"], [])

    oven = lab.oven(code="OV-X")
    lab.calibration(oven=oven)
    assert asking("calibrations") == ["Oven OV-X was due on 1 Jan 2021"]
    lab.calibration(date(2026, 1, 1), date(2027, 2, 12), oven=oven)
    assert asking("calibrations") == ["Oven OV-X is due on 12 Feb 2027"]
    lab.calibration(date(2026, 2, 1), date(2027, 2, 13), oven=oven)
    assert asking("calibrations") == []


@pytest.fixture
def inbox(settings, people):
    """Sends what is due, and gives the new e-mails' recipients and subjects."""
    settings.SENDS_MAIL, settings.SITE_URL = True, "https://lab.example"
    for role, user in people.items():
        update_user(actor=None, user=user, email=f"{role}@lab.example")
        user.refresh_from_db()

    def fetch(after_minutes=0):
        mail.outbox.clear()
        with clock.moved_to(clock.now() + timedelta(minutes=after_minutes)):
            delivery.send_due()
        return sorted((each.to[0].partition("@")[0], each.subject) for each in mail.outbox)

    return fetch


def test_each_person_gets_one_e_mail_however_often_it_is_recalculated(lab, inbox, browse):
    hot = hot_set(lab, title="Wire &\nvarnish", followers=[lab.engineer])
    browse("viewer").post(f"/studies/{hot.study_id}/follow/")
    cycle = fail_early(lab, hot)
    subject = f"Study {hot.study_id}, Wire & varnish: {TOO_FEW}"
    assert inbox() == [("engineer", subject), ("viewer", subject)]
    assert f"https://lab.example/studies/{hot.study_id}/" in mail.outbox[0].body
    assert "Repeat the set" in mail.outbox[0].body
    correct_cycle(actor=lab.technician, cycle=cycle, hours=100, reason="Misread")
    lab.evaluate(hot.study)
    assert inbox(60) == []
    take_back(lab, cycle)
    fail_early(lab, hot)
    assert inbox(60) == []


def test_an_early_warning_is_told_too(lab, inbox):
    coolest = lab.set(temperature_c=200, cycle_h=336)
    for temperature_c, cycle_h in ((220, 336), (240, 96)):
        lab.age(lab.set(coolest.study, temperature_c=temperature_c, cycle_h=cycle_h))
    lab.cycle(coolest)
    lab.evaluate(coolest.study)
    assert len(inbox()) == 1
    assert "Early warning: Heading for too many cycles" in mail.outbox[0].body


def test_what_is_mended_while_a_study_is_set_up_is_never_told(lab, inbox):
    study = lab.study()
    lab.set(study, temperature_c=200, size=5)
    lab.set(study, temperature_c=240)
    before = {each["code"] for each in lab.evaluate(study)["findings"]}
    assert inbox() == []
    lab.set(study, temperature_c=220)
    after = lab.evaluate(study)["findings"]
    assert before > {each["code"] for each in after} != set()
    assert len(inbox(11)) == 1
    assert all(each["title"] in mail.outbox[0].body for each in after)
    assert Notification.objects.count() == len(after)


def test_a_report_is_told_to_those_who_can_approve_it(lab, inbox):
    study = lab.valid_study(title="Wire", followers=[lab.admin, lab.technician])
    inbox()
    withdraw(actor=lab.engineer, submission=lab.submitted(study), reason="Too soon")
    assert inbox() == []
    submission = lab.submitted(study)
    assert inbox() == [("admin", f"Study {study.pk}, Wire: A report awaits your approval")]
    assert submission.get_absolute_url() in mail.outbox[0].body
    assert inbox(60) == []


def test_a_failed_e_mail_shows_under_status_until_a_retry_delivers_it(
    lab, inbox, call, monkeypatch
):
    def refuse(*arguments):
        raise smtplib.SMTPServerDisconnected("Connection closed")

    def status():
        return {x["part"]: x for x in call("admin").get("/api/v1/status/").json()}["mail"]

    fail_early(lab, hot_set(lab))
    with monkeypatch.context() as patch:
        patch.setattr(delivery, "send_mail", refuse)
        assert inbox() == inbox(1) == []
    assert not status()["ok"]
    assert all(x in status()["detail"] for x in ("1 e-mail", "engineer@lab", "Connection closed"))
    assert (len(inbox(2)), len(inbox(3)), len(inbox(90))) == (0, 1, 0)
    assert status()["ok"]


def test_nobody_is_told_who_has_left_the_study(lab, inbox):
    hot = hot_set(lab, followers=[lab.technician])
    fail_early(lab, hot)
    update_study(actor=lab.engineer, study=hot.study, responsible=None)
    update_user(actor=None, user=lab.technician, is_active=False)
    assert inbox() == []
    assert not delivery.unsent().exists()


def test_findings_from_before_an_upgrade_are_no_news(lab, inbox, api):
    running, ended = hot_set(lab), lab.valid_study(wire_batch=lab.batch(thermal_class=200))
    fail_early(lab, running)
    Notification.objects.all().delete()
    RaisedFinding.objects.all().delete()
    last = api.get("/api/v1/events/").json()["last"]
    for study in (running.study, ended):
        update_study(actor=lab.engineer, study=study, notes="Evaluate it again")
        lab.evaluate(study)
    assert (inbox(60), asking()) == ([], [TOO_FEW])
    assert api.get(f"/api/v1/events/?after={last}&type=finding.raised").json()["count"] == 0


def test_only_an_active_engineer_becomes_responsible(lab, api, browse):
    study = lab.study()
    route = f"/api/v1/studies/{study.pk}/"
    read = api.get(route)
    assert (read.json()["responsible"], read.json()["followers"]) == ("engineer", [])
    for body in ({"responsible": "technician"}, {"responsible": "nobody"}, {"followers": [3]}):
        assert api.patch(route, body | {"title": "Lost"}).status_code == 400
    chosen = {"responsible": lab.admin.pk, "followers": [lab.technician.pk]}
    assert browse("engineer").post(f"/studies/{study.pk}/people/", chosen).status_code == 302
    assert api.patch(route, {}, headers={"If-Match": read["ETag"]}).status_code == 412
    now = api.post(f"{route}follow/").json()
    assert (now["responsible"], now["followers"]) == ("admin", ["technician", "engineer"])
    assert (now["title"], now["revision"]) == (study.title, read.json()["revision"])
    assert api.patch(route, now).json() == now
    assert api.patch(route, {"followers": []}).json()["followers"] == []
