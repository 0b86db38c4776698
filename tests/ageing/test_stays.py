from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse

from ageing.studies.oven_time import OvenTime
from ageing.studies.services.sets import stop_set, update_set
from ageing.studies.services.stays import correct_stay, load, unload
from core import clock
from tests.refusals import refused

START = datetime(2025, 6, 2, 8, tzinfo=UTC)
HOUR = timedelta(hours=1)


@pytest.fixture
def specimen_set(lab):
    return lab.set(oven=lab.oven(), cycle_h=24)


def oven_time(specimen_set):
    specimen_set.refresh_from_db()
    return OvenTime.of(specimen_set)


@pytest.mark.parametrize(
    ("day", "hours"), [("2025-03-29", 23), ("2025-10-25", 25), ("2025-06-01", 24)]
)
def test_hours_are_right_when_the_clocks_change(specimen_set, api, day, hours):
    """From noon to noon in Berlin."""
    noon, url = datetime.fromisoformat(f"{day}T12:00"), f"/api/v1/sets/{specimen_set.pk}"
    api.post(f"{url}/load/", {"at": noon.isoformat()})
    assert oven_time(specimen_set).due_at - oven_time(specimen_set).open_stay.loaded_at == 24 * HOUR
    api.post(f"{url}/unload/", {"at": (noon + 24 * HOUR).isoformat()})
    assert api.post(f"{url}/cycles/", {"number": 1, "failed": []}).json()["hours"] == hours


def test_the_form_asks_which_of_a_doubled_hour(lab, specimen_set, browse):
    stay, technician = (
        lab.stay(specimen_set, datetime(2025, 10, 25, tzinfo=UTC), hours=1),
        browse("technician"),
    )
    typed = {"loaded_at": "2025-10-26T01:30", "unloaded_at": "2025-10-26T02:30"}
    page = technician.post(f"/stays/{stay.pk}/", typed)
    assert ("came twice" in page.text, 'name="unloaded_at_pass"' in page.text) == (True, True)
    technician.post(f"/stays/{stay.pk}/", typed | {"unloaded_at_pass": "1"})
    assert oven_time(specimen_set).hours(1) == 2
    assert (
        "skipped that time"
        in technician.post(f"/stays/{stay.pk}/", {"loaded_at": "2025-03-30T02:30"}).text
    )


def test_no_hours_accrue_outside_the_oven_or_in_an_interruption(lab, specimen_set):
    lab.stay(specimen_set, START, hours=10)
    load(actor=lab.technician, specimen_set=specimen_set, at=START + 15 * HOUR)
    lab.interruption(specimen_set.oven, START + 8 * HOUR, hours=8)
    assert oven_time(specimen_set).due_at == START + (16 + 24 - 8) * HOUR
    unload(actor=lab.technician, specimen_set=specimen_set, at=START + 30 * HOUR)
    assert lab.cycle(specimen_set, hours=None).hours == 8 + 14
    lab.stay(specimen_set, START + 100 * HOUR, hours=24)
    assert lab.cycle(specimen_set, hours=None).hours == 24


def test_a_second_tap_changes_nothing_and_an_old_page_is_refused(lab, specimen_set, browse):
    technician, url = browse("technician"), f"/sets/{specimen_set.pk}"
    for action in ("load", "load", "unload", "unload"):
        technician.post(f"{url}/{action}/", {"cycle": 1, "next": "/today/"})
    lab.cycle(specimen_set)
    assert "now at cycle 2" in technician.post(f"{url}/load/", {"cycle": 1}, follow=True).text
    assert specimen_set.stays.count() == 1


@pytest.mark.parametrize("away", ["https://other.example/", "//other.example/", "/\\other.example"])
def test_a_tap_leads_back_only_to_this_site(away, specimen_set, browse):
    technician, page = browse("technician"), f"/sets/{specimen_set.pk}/"
    assert technician.post(f"{page}load/", {"cycle": 1, "next": "/today/"}).url == "/today/"
    assert technician.post(f"{page}unload/", {"cycle": 1, "next": away}).url == page


def test_hours_from_times_follow_corrections_openly_and_typed_hours_stay(lab, specimen_set):
    first = lab.stay(specimen_set, START, hours=24)
    lab.cycle(specimen_set, hours=None)
    lab.stay(specimen_set, START + 25 * HOUR, hours=24)
    lab.cycle(specimen_set, hours=23)
    with refused("Give the reason", at="reason"):
        correct_stay(actor=lab.technician, stay=first, loaded_at=START + HOUR)
    correct_stay(actor=lab.technician, stay=first, loaded_at=START + HOUR, reason="Tapped early")
    _, told = lab.interruption(specimen_set.oven, START + 22 * HOUR, hours=6)
    assert told == ["Cycle 1 at 220 °C went from 23 h to 21 h."]
    assert [cycle.hours for cycle in specimen_set.cycles.all()] == [21, 23]
    assert "Power cut" in specimen_set.cycles.first().history.first().history_change_reason


def test_impossible_times_are_refused(lab, specimen_set):
    stay = lab.stay(specimen_set, START, hours=24)
    with refused("already in the oven"):
        load(actor=lab.technician, specimen_set=specimen_set, at=START + HOUR)
    with refused("in the future", at="loaded_at"):
        load(actor=lab.technician, specimen_set=specimen_set, at=clock.now() + HOUR)
    with refused("before the start", at="unloaded_at"):
        correct_stay(actor=lab.technician, stay=stay, unloaded_at=START - HOUR)
    with refused("Give the hours", at="hours"):
        lab.cycle(lab.set(), hours=None)


def test_an_entry_ends_a_stay_that_nobody_tapped_out(lab, specimen_set):
    load(actor=lab.technician, specimen_set=specimen_set, at=START)
    lab.cycle(specimen_set, hours=25)
    assert specimen_set.stays.get().unloaded_at == START + 25 * HOUR


def test_a_set_that_moves_goes_on_and_one_that_stops_comes_out(lab, specimen_set):
    load(actor=lab.technician, specimen_set=specimen_set, at=START)
    with clock.moved_to(START + 10 * HOUR):
        update_set(actor=lab.engineer, specimen_set=specimen_set, oven=lab.oven())
    with clock.moved_to(START + 14 * HOUR):
        stop_set(actor=lab.engineer, specimen_set=specimen_set)
    assert (
        oven_time(specimen_set).hours(1),
        specimen_set.stays.values("oven").distinct().count(),
    ) == (14, 2)


def test_a_destructive_set_ages_on_and_its_totals_follow_an_interruption(lab):
    specimen_set = lab.set(lab.material_study(), oven=lab.oven())
    lab.stay(specimen_set, START, hours=100)
    lab.measure(specimen_set, {1: 80}, time_h=None)
    unload(actor=lab.technician, specimen_set=specimen_set, at=START + 250 * HOUR)
    lab.measure(specimen_set, {2: 70}, time_h=None)
    lab.interruption(specimen_set.oven, START + HOUR, hours=10)
    assert [each.time_h for each in specimen_set.measurements.all()] == [90, 240]


def test_the_page_questions_hours_that_the_times_contradict(lab, specimen_set, browse):
    technician, url = browse("technician"), f"/sets/{specimen_set.pk}/record/"
    load(actor=lab.technician, specimen_set=specimen_set, at=clock.now() - 20 * HOUR)
    assert "only been in for 20 h" in technician.post(url, {"number": 1, "hours": 24}).text
    lab.interruption(specimen_set.oven, clock.now() - 9 * HOUR, hours=2)
    unload(actor=lab.technician, specimen_set=specimen_set, at=clock.now())
    assert "give 18 h" in technician.post(url, {"number": 1, "hours": 20}).text
    assert technician.post(url, {"number": 1, "hours": 18}).url == "/today/"


def test_a_long_interruption_is_questioned(specimen_set, browse):
    typed = {"started_at": "2025-05-02T08:00", "ended_at": "2025-06-02T10:00", "cause": "Power cut"}
    assert (
        "That makes 31.1 days"
        in browse("technician").post(f"/ovens/{specimen_set.oven_id}/interrupt/", typed).text
    )


def test_the_form_undoes_a_tap_and_needs_a_reason_once_the_cycle_is_recorded(
    lab, specimen_set, browse
):
    technician, times = browse("technician"), {"loaded_at": "2025-06-02T10:00"}
    url = reverse(
        "stay-edit", args=[load(actor=lab.technician, specimen_set=specimen_set, at=START).pk]
    )
    assert "is undone" in technician.post(url, times | {"cancelled": "on"}, follow=True).text
    url = reverse("stay-edit", args=[lab.stay(specimen_set, START, hours=24).pk])
    lab.cycle(specimen_set, hours=None)
    assert technician.get(url).context["form"].fields["reason"].required


def test_a_time_that_nobody_typed_is_a_whole_minute(lab, specimen_set):
    load(actor=lab.technician, specimen_set=specimen_set, at=START)
    with clock.moved_to(START + timedelta(hours=10, seconds=42)):
        lab.cycle(specimen_set, hours=24)
    assert specimen_set.stays.get().unloaded_at == START + 10 * HOUR
