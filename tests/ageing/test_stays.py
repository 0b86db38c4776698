from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from ageing.studies.clocking import Clocking
from ageing.studies.services.sets import stop_set, update_set
from ageing.studies.services.stays import correct_stay, load, unload
from core import clock
from tests.refusals import refused

START = datetime(2025, 6, 2, 8, tzinfo=UTC)
HOUR = timedelta(hours=1)


@pytest.fixture
def aged(lab):
    return lab.set(oven=lab.oven(), cycle_h=24)


def clocking(aged):
    aged.refresh_from_db()
    return Clocking.of(aged)


@pytest.mark.parametrize(
    ("day", "hours"), [("2025-03-29", 23), ("2025-10-25", 25), ("2025-06-01", 24)]
)
def test_hours_are_right_when_the_clocks_change(aged, api, day, hours):
    """From noon to noon in Berlin."""
    noon, url = datetime.fromisoformat(f"{day}T12:00"), f"/api/v1/sets/{aged.pk}"
    api.post(f"{url}/load/", {"at": noon.isoformat()})
    assert clocking(aged).due_at - clocking(aged).open_stay.loaded_at == 24 * HOUR
    api.post(f"{url}/unload/", {"at": (noon + 24 * HOUR).isoformat()})
    assert api.post(f"{url}/cycles/", {"number": 1, "failed": []}).json()["hours"] == hours


def test_the_form_asks_which_of_a_doubled_hour(lab, aged, browse):
    stay, technician = (
        lab.stay(aged, datetime(2025, 10, 25, tzinfo=UTC), hours=1),
        browse("technician"),
    )
    typed = {"loaded_at": "2025-10-26T01:30", "unloaded_at": "2025-10-26T02:30"}
    page = technician.post(f"/stays/{stay.pk}/", typed)
    assert ("came twice" in page.text, 'name="unloaded_at_pass"' in page.text) == (True, True)
    technician.post(f"/stays/{stay.pk}/", typed | {"unloaded_at_pass": "1"})
    assert clocking(aged).hours(1) == 2
    assert (
        "skipped that time"
        in technician.post(f"/stays/{stay.pk}/", {"loaded_at": "2025-03-30T02:30"}).text
    )


def test_no_hours_accrue_outside_the_oven_or_in_an_interruption(lab, aged):
    lab.stay(aged, START, hours=10)
    load(actor=lab.technician, specimen_set=aged, at=START + 15 * HOUR)
    lab.interruption(aged.oven, START + 8 * HOUR, hours=8)
    assert clocking(aged).due_at == START + (16 + 24 - 8) * HOUR
    unload(actor=lab.technician, specimen_set=aged, at=START + 30 * HOUR)
    assert lab.cycle(aged, hours=None).hours == 8 + 14
    lab.stay(aged, START + 100 * HOUR, hours=24)
    assert lab.cycle(aged, hours=None).hours == 24


def test_a_second_tap_changes_nothing_and_an_old_page_is_refused(lab, aged, browse):
    technician, url = browse("technician"), f"/sets/{aged.pk}"
    for action in ("load", "load", "unload", "unload"):
        technician.post(f"{url}/{action}/", {"cycle": 1, "next": "/today/"})
    lab.cycle(aged)
    assert "now at cycle 2" in technician.post(f"{url}/load/", {"cycle": 1}, follow=True).text
    assert aged.stays.count() == 1


def test_hours_from_times_follow_corrections_openly_and_typed_hours_stay(lab, aged):
    first = lab.stay(aged, START, hours=24)
    lab.cycle(aged, hours=None)
    lab.stay(aged, START + 25 * HOUR, hours=24)
    lab.cycle(aged, hours=23)
    with refused("Give the reason", at="reason"):
        correct_stay(actor=lab.technician, stay=first, loaded_at=START + HOUR)
    correct_stay(actor=lab.technician, stay=first, loaded_at=START + HOUR, reason="Tapped early")
    _, told = lab.interruption(aged.oven, START + 22 * HOUR, hours=6)
    assert told == ["Cycle 1 at 220 °C went from 23 h to 21 h."]
    assert [cycle.hours for cycle in aged.cycles.all()] == [21, 23]
    assert "Power cut" in aged.cycles.first().history.first().history_change_reason


def test_impossible_times_are_refused(lab, aged):
    stay = lab.stay(aged, START, hours=24)
    with refused("already in the oven"):
        load(actor=lab.technician, specimen_set=aged, at=START + HOUR)
    with refused("in the future", at="loaded_at"):
        load(actor=lab.technician, specimen_set=aged, at=clock.now() + HOUR)
    with refused("before the start", at="unloaded_at"):
        correct_stay(actor=lab.technician, stay=stay, unloaded_at=START - HOUR)
    with refused("Give the hours", at="hours"):
        lab.cycle(lab.set(), hours=None)


def test_an_entry_ends_a_stay_that_nobody_tapped_out(lab, aged):
    load(actor=lab.technician, specimen_set=aged, at=START)
    lab.cycle(aged, hours=25)
    assert aged.stays.get().unloaded_at == START + 25 * HOUR


def test_a_set_that_moves_goes_on_and_one_that_stops_comes_out(lab, aged):
    load(actor=lab.technician, specimen_set=aged, at=START)
    with clock.moved_to(START + 10 * HOUR):
        update_set(actor=lab.engineer, specimen_set=aged, oven=lab.oven())
    with clock.moved_to(START + 14 * HOUR):
        stop_set(actor=lab.engineer, specimen_set=aged)
    assert (clocking(aged).hours(1), aged.stays.values("oven").distinct().count()) == (14, 2)


def test_a_destructive_set_ages_on_and_its_totals_follow_an_interruption(lab):
    aged = lab.set(lab.material_study(), oven=lab.oven())
    lab.stay(aged, START, hours=100)
    lab.measure(aged, {1: 80}, time_h=None)
    unload(actor=lab.technician, specimen_set=aged, at=START + 250 * HOUR)
    lab.measure(aged, {2: 70}, time_h=None)
    lab.interruption(aged.oven, START + HOUR, hours=10)
    assert [each.time_h for each in aged.measurements.all()] == [90, 240]


def test_the_page_questions_hours_that_the_times_contradict(lab, aged, browse):
    technician, url = browse("technician"), f"/sets/{aged.pk}/record/"
    load(actor=lab.technician, specimen_set=aged, at=clock.now() - 20 * HOUR)
    assert "only been in for 20 h" in technician.post(url, {"number": 1, "hours": 24}).text
    lab.interruption(aged.oven, clock.now() - 9 * HOUR, hours=2)
    unload(actor=lab.technician, specimen_set=aged, at=clock.now())
    assert "give 18 h" in technician.post(url, {"number": 1, "hours": 20}).text
    assert technician.post(url, {"number": 1, "hours": 18}).url == "/today/"


def test_a_long_interruption_is_questioned(aged, browse):
    typed = {"started_at": "2025-05-02T08:00", "ended_at": "2025-06-02T10:00", "cause": "Power cut"}
    assert (
        "That makes 31.1 days"
        in browse("technician").post(f"/ovens/{aged.oven_id}/interrupt/", typed).text
    )


def test_the_form_undoes_a_tap_and_needs_a_reason_once_the_cycle_is_recorded(lab, aged, browse):
    technician, times = browse("technician"), {"loaded_at": "2025-06-02T10:00"}
    url = reverse("stay-edit", args=[load(actor=lab.technician, specimen_set=aged, at=START).pk])
    assert "is undone" in technician.post(url, times | {"cancelled": "on"}, follow=True).text
    url = reverse("stay-edit", args=[lab.stay(aged, START, hours=24).pk])
    lab.cycle(aged, hours=None)
    assert technician.get(url).context["form"].fields["reason"].required


def test_a_time_that_nobody_typed_is_a_whole_minute(lab, aged):
    load(actor=lab.technician, specimen_set=aged, at=START)
    with clock.moved_to(START + timedelta(hours=10, seconds=42)):
        lab.cycle(aged, hours=24)
    assert aged.stays.get().unloaded_at == START + 10 * HOUR
