"""Stopping a set by mistake, and what the pages say about actions that change nothing."""

import pytest

from ageing.studies.services.sets import stop_set
from tests.bench.conftest import hour
from tests.bench.technician import post


@pytest.fixture
def engineer(browse):
    return browse("engineer")


@pytest.fixture
def stopped(lab, weekly, bench, now):
    """A set that went in at hour 0, and was stopped at hour 10."""
    bench.post(f"sets/{weekly.pk}/load/")
    now(10)
    return stop_set(actor=lab.engineer, specimen_set=weekly)


@pytest.mark.parametrize(
    ("form", "state"),
    [({}, ("cooling", 10, None)), ({"by_mistake": "on"}, ("in_oven", 30, hour(168)))],
)
def test_hours_run_on_only_if_the_stop_was_a_mistake(form, state, stopped, engineer, bench, now):
    now(30)
    answer = post(engineer, f"/sets/{stopped.pk}/resume/", **form)
    assert ("It is in the oven, until" in answer.text) is bool(form)
    assert bench.state(stopped) == state


def test_a_set_that_was_out_is_not_offered_as_left_in_its_oven(lab, weekly, engineer):
    lab.stay(weekly, hour(-168), hours=168)
    stop_set(actor=lab.engineer, specimen_set=weekly)
    assert "by_mistake" not in engineer.get(f"/sets/{weekly.pk}/resume/").text


def test_a_stop_stands_if_the_oven_has_had_another_temperature_since(lab, stopped, api, now):
    now(30)
    cooler = lab.set(temperature_c=180, oven=stopped.oven)
    lab.stay(cooler, hour(12), hours=8)
    stop_set(actor=lab.engineer, specimen_set=cooler)
    answer = api.post(f"/api/v1/sets/{stopped.pk}/undo-stop/")
    assert (answer.status_code, "was running at 180 °C" in answer.text) == (400, True)


@pytest.mark.parametrize("came_out", [False, True])
def test_a_stop_stands_if_the_holder_has_come_out_since(came_out, lab, weekly, bench, api, now):
    companion = lab.set(size=5, cycle_h=168, oven=weekly.oven, holder=weekly.holder)
    bench.post(f"sets/{weekly.pk}/load/")
    now(10)
    stop_set(actor=lab.engineer, specimen_set=weekly)
    now(30)
    if came_out:
        bench.post(f"sets/{companion.pk}/unload/")
    answer = api.post(f"/api/v1/sets/{weekly.pk}/undo-stop/")
    if came_out:
        assert (answer.status_code, "with another set" in answer.text) == (400, True)
    else:
        assert bench.state(weekly) == bench.state(companion) == ("in_oven", 30, hour(168))


@pytest.mark.parametrize(
    "actions",
    [
        ("sets/{set}/stop", "sets/{set}/resume"),
        ("sets/{set}/exclude", "sets/{set}/include"),
        ("specimens/{specimen}/withdraw", "specimens/{specimen}/reinstate"),
    ],
)
def test_a_repeat_names_the_holder_and_says_that_nothing_changed(actions, weekly, engineer):
    for action in actions:
        url = f"/{action}/".format(set=weekly.pk, specimen=weekly.specimens.first().pk)
        first, again = (post(engineer, url, reason="A slip") for _ in range(2))
        assert (first.succeeded, "H1 at 220 °C" in first.text) == (True, True)
        assert (again.succeeded, "nothing changed" in again.text) == (False, True)
