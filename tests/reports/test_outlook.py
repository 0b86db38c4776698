"""The forecast on the dashboard: what it says, its dates, its advice and its history."""

import re
from datetime import date, timedelta

import pytest

from ageing.bench import pauses
from ageing.studies.services.sets import stop_set
from ageing.studies.services.stays import load
from core import clock
from tests.lab import VALID_CYCLE_H


@pytest.fixture
def coolest(lab):
    """A set at 200 °C without cycles, beside two finished ones that point to 12 400 h for it."""
    study = lab.study(wire_batch=lab.batch(thermal_class=180))
    for temperature_c in (220, 240):
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=VALID_CYCLE_H[temperature_c]))
    return lab.set(study, temperature_c=200, cycle_h=1176, oven=lab.oven())


def page_of(lab, client, study):
    lab.evaluate(study)
    return " ".join(client.get(study.get_absolute_url()).text.split())


def change_cycle(api, specimen_set, cycle_h):
    assert api.patch(f"/api/v1/sets/{specimen_set.pk}/", {"cycle_h": cycle_h}).status_code == 200
    specimen_set.refresh_from_db()


def test_the_forecast_leads_and_the_class_becomes_certain_on_its_date(lab, browse, coolest):
    viewer = browse("viewer")
    for _ in range(4):
        lab.cycle(coolest)
    page = page_of(lab, viewer, coolest.study)
    assert page.index("Heading for about 19") < page.index("Provisionally 19")
    # NumPy's line through 4704, 3192 and 912 h gives 172.31, and through 7056 h at 200 °C 183.33.
    assert "these sets give at least 172.3. Only a correction, a withdrawal or" in page
    assert "Class 180 becomes certain on " in page
    assert "Nothing. Keep to the planned cycles." in page
    assert "about 19" in viewer.get("/").text
    for _ in range(2):
        lab.cycle(coolest)
    page = page_of(lab, viewer, coolest.study)
    assert "at least 183.3, so class 180 is reached if the study ends valid." in page
    assert "The chance of class" not in page


def test_a_set_that_was_stopped_early_is_a_task_and_has_no_date(lab, browse, coolest):
    lab.cycle(coolest)
    stop_set(actor=lab.engineer, specimen_set=coolest)
    page = page_of(lab, browse("viewer"), coolest.study)
    assert all(x in page for x in ("Resume or exclude the 200 °C set", "more oven days"))


def test_dates_that_have_passed_are_pointed_out(lab, browse, coolest):
    lab.evaluate(coolest.study)
    assert "are overdue" not in page_of(lab, browse("viewer"), coolest.study)
    with clock.moved_to(clock.now() + timedelta(days=1000)):
        assert "Record the tests that are overdue" in page_of(lab, browse("viewer"), coolest.study)


def test_dates_follow_the_working_hours_and_the_pause(lab, api, coolest):
    def end_and_cycles():
        found = lab.evaluate(coolest.study)["forecast"]
        return date.fromisoformat(found["finishes_on"]), round(found["remaining_h"] / 1176)

    load(actor=lab.technician, specimen_set=coolest)
    today = clock.today()
    end, cycles = end_and_cycles()
    assert end == today + timedelta(weeks=7 * cycles)
    # Today is a Wednesday. Each further cycle now waits a week for its loading.
    api.patch("/api/v1/working-hours/", {"weekdays": [3], "pause_h": 24}, format="json")
    assert end_and_cycles()[0] == today + timedelta(weeks=8 * cycles - 1)
    closed = [today + timedelta(weeks=7), today + timedelta(weeks=8)]
    api.patch("/api/v1/working-hours/", {"closed_days": closed}, format="json")
    assert end_and_cycles()[0] == today + timedelta(weeks=8 * cycles + 1)


def test_an_outage_delays_the_end(lab, coolest):
    start = clock.now() - timedelta(weeks=3)
    load(actor=lab.technician, specimen_set=coolest, at=start)
    before = date.fromisoformat(lab.evaluate(coolest.study)["forecast"]["finishes_on"])
    lab.interruption(coolest.oven, start + timedelta(days=1), hours=2 * 168)
    assert lab.evaluate(coolest.study)["forecast"]["finishes_on"] == str(
        before + timedelta(weeks=2)
    )


def test_the_usual_pause_is_the_median_of_the_records(lab, api, browse, coolest, monkeypatch):
    assert lab.evaluate(coolest.study)["forecast"]["pause_h"] == 0
    at = clock.now() - timedelta(days=100)
    with clock.moved_to(at):
        other = lab.set(cycle_h=96)
    for pause_h in (0, 5, 6, 70, 6, 7):
        at += timedelta(hours=96 + pause_h)
        with clock.moved_to(at):
            lab.cycle(other)
    # These are typed in one sitting, as an import is.
    monkeypatch.setattr(pauses, "LATEST_ENTRIES", 10)
    lab.age(lab.set(cycle_h=96))
    lab.cycle(coolest)
    assert lab.evaluate(coolest.study)["forecast"]["pause_h"] == 6
    assert "about 6\N{NO-BREAK SPACE}h between" in browse("engineer").get("/working-hours/").text
    api.patch("/api/v1/working-hours/", {"pause_h": 0})
    assert lab.evaluate(coolest.study)["forecast"]["pause_h"] == 0


@pytest.mark.parametrize("cycle_h", [336, 3528])
def test_an_advised_cycle_is_applied_with_one_confirmation(lab, browse, api, coolest, cycle_h):
    engineer, url = browse("engineer"), f"/sets/{coolest.pk}/advised-cycle/"
    change_cycle(api, coolest, cycle_h)
    lab.cycle(coolest)
    assert url in page_of(lab, engineer, coolest.study)
    assert url not in page_of(lab, browse("technician"), coolest.study)
    advised_h = engineer.get(url).context["form"]["cycle_h"].value()
    assert 8 <= 1 + (12_400 - cycle_h) / advised_h <= 20
    assert "has cycles of" in engineer.post(url, {"cycle_h": advised_h}, follow=True).text
    assert (
        "already, so nothing changed"
        in engineer.post(url, {"cycle_h": advised_h}, follow=True).text
    )
    coolest.refresh_from_db()
    assert (coolest.cycle_h, coolest.cycles.get().hours) == (advised_h, cycle_h)
    assert coolest.history.first().history_change_reason == "Advised by the forecast"
    found = lab.evaluate(coolest.study)
    assert (found["forecast"]["warnings"], found["deviations"]) == ([], [])
    assert "advises no other cycle length" in engineer.get(url).text


def test_advice_that_has_changed_is_not_applied(lab, browse, api, coolest):
    engineer, url = browse("engineer"), f"/sets/{coolest.pk}/advised-cycle/"
    change_cycle(api, coolest, 3528)
    load(actor=lab.technician, specimen_set=coolest, at=clock.now() - timedelta(hours=2000))
    page = engineer.get(url)
    assert "will be due at once" in page.text
    change_cycle(api, coolest, 1008)
    answer = engineer.post(url, {"cycle_h": page.context["form"]["cycle_h"].value()}, follow=True)
    assert "The advice has changed meanwhile" in answer.text
    coolest.refresh_from_db()
    assert coolest.cycle_h == 1008


def test_a_programme_that_is_too_hot_gets_a_button_for_a_cooler_set(lab, browse):
    study, engineer = lab.study(), browse("engineer")
    for temperature_c, cycle_h in ((240, 96), (260, 32)):
        lab.age(lab.set(study, temperature_c=temperature_c, cycle_h=cycle_h))
    lab.cycle(lab.set(study, temperature_c=225, cycle_h=216))
    lab.evaluate(study)
    # Two warnings have the same remedy, which gets one button.
    first, advice = engineer.get(study.get_absolute_url()).context["overview"].advice
    assert not first.url
    form = engineer.get(advice.url).context["form"]
    assert advice.label == f"Add a set at {form['temperature_c'].value()} °C"
    assert float(form["temperature_c"].value()) in (200, 205, 210)


def test_a_set_that_is_beyond_mending_is_replaced_once(lab, browse, api, coolest):
    engineer = browse("engineer")
    change_cycle(api, coolest, 2400)
    for failed in ([], [], [], [], [1, 2, 3, 4]):
        lab.cycle(coolest, failed)
    assert "Add a set at 200 °C" in page_of(lab, engineer, coolest.study)
    lab.set(coolest.study, temperature_c=200, cycle_h=1176)
    page = page_of(lab, engineer, coolest.study)
    assert "Add a set at" not in page
    assert all(x in page for x in ("Exclude it, as a later one", "200 °C, now at 12 000 h"))


def test_a_class_that_rests_on_a_mistyped_cycle_is_to_be_checked(lab, browse, coolest):
    lab.cycle(coolest)
    lab.cycle(coolest, hours=7611)
    page = page_of(lab, browse("viewer"), coolest.study)
    assert all(x in page for x in ("class 180 is reached", "Check cycle 2 at 200 °C"))


def test_another_index_time_is_named_and_an_unlikely_class_is_a_task(lab, browse, api, coolest):
    study, viewer = coolest.study, browse("viewer")
    for _ in range(6):
        lab.cycle(coolest)
    api.patch(f"/api/v1/wire-batches/{study.wire_batch_id}/", {"thermal_class": 220})
    page = page_of(lab, viewer, study)
    assert ("Class 220 is unlikely" in page, "becomes certain" in page) == (True, False)
    api.patch(f"/api/v1/studies/{study.pk}/", {"index_h": 5000, "reason": "Asked for"})
    page = page_of(lab, viewer, study)
    assert re.search(r"Heading for about 21\d at 5000 h", page)
    assert "Class 220" not in page


def test_a_date_of_certainty_after_the_studys_end_is_not_shown(lab, browse, coolest):
    for _ in range(6):
        lab.cycle(coolest)
    lab.cycle(lab.set(coolest.study, temperature_c=200, cycle_h=1176))
    assert "becomes certain" not in page_of(lab, browse("viewer"), coolest.study)
    found = coolest.study.evaluation.result.forecast
    assert found.class_milestone.remaining_h > found.remaining_h


def history_of(client, study):
    figure = client.get(study.get_absolute_url()).context["graph_data"]["figures"]["history"]
    return next(each for each in figure["data"] if each["uid"] == "forecast")["x"]


def test_the_history_is_drawn_at_the_dates_of_the_tests(lab, browse):
    first = clock.now() - timedelta(days=400)
    with clock.moved_to(first):
        study = lab.study()
        for temperature_c in (220, 240):
            lab.age(
                lab.set(study, temperature_c=temperature_c, cycle_h=VALID_CYCLE_H[temperature_c])
            )
        coolest = lab.set(study, temperature_c=200, cycle_h=1176)
    tests = [first + timedelta(days=50 * n) for n in range(1, 6)]
    for tested_at in tests:
        lab.cycle(coolest, tested_at=tested_at)
        lab.evaluate(study)
    assert history_of(browse("viewer"), study) == [str(each.date()) for each in tests]


def test_entries_of_one_day_are_drawn_one_by_one(lab, browse, coolest):
    for _ in range(3):
        lab.cycle(coolest)
        lab.evaluate(coolest.study)
    assert history_of(browse("viewer"), coolest.study) == [1, 2, 3]
