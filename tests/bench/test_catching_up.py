"""Cycles that nobody tapped, and rounds that are typed in days later."""

from datetime import date

import pytest

from ageing.studies.contradictions import contradictions
from ageing.studies.services.sets import update_set
from tests.bench.conftest import enter, hour
from tests.bench.technician import insist, post, typed

TWO_WEEKS = {"first": 1, "day_1": date(2026, 6, 8), "day_2": date(2026, 6, 15)}


def misfits(specimen_set):
    return [(x.number, x.possible_h) for x in contradictions(specimen_set.study)]


@pytest.fixture
def untapped(weekly, bench, now):
    """A set whose first cycle was tapped, and whose second began without a tap."""
    bench.post(f"sets/{weekly.pk}/load/")
    now(168)
    bench.post(f"sets/{weekly.pk}/unload/")
    enter(bench, weekly, 1)
    now(336)
    return weekly


def test_the_page_asks_about_an_untapped_cycle_in_an_oven_that_was_down(lab, untapped, pages):
    lab.interruption(untapped.oven, hour(200), hours=72)
    url = f"/sets/{untapped.pk}/record/"
    assert "heated for only 96 h" in post(pages, url, number=2, hours=168).text
    assert post(pages, url, number=2, hours=96).succeeded
    assert misfits(untapped) == []


def test_later_news_of_an_outage_flags_an_untapped_cycle(lab, untapped, bench):
    def codes():
        return {each["code"] for each in lab.evaluate(untapped.study)["findings"]}

    enter(bench, untapped, 2, hours=168)
    assert "hours_contradict_times" not in codes()
    outage = {"oven": untapped.oven_id, "started_at": hour(200), "ended_at": hour(272)}
    down = bench.post("interruptions/", **outage, cause="Fuse")
    assert ("hours_contradict_times" in codes(), misfits(untapped)) == (True, [(2, 96)])
    bench.patch(f"interruptions/{down['id']}/", cancelled=True, reason="Another oven")
    assert "hours_contradict_times" not in codes()


def test_a_paper_log_is_checked_against_outages(lab, weekly, bench, pages, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(337)
    lab.interruption(weekly.oven, hour(200), hours=72)
    asked = post(pages, f"/sets/{weekly.pk}/past-cycles/", **TWO_WEEKS)
    assert "allow at most 97 h" in asked.text


@pytest.fixture
def beside(lab, sharing, bench):
    """A set with cycles of three weeks, on the first one's holder. Both go in at hour 0."""
    bench.post(f"sets/{sharing[0].pk}/load/")
    return update_set(actor=lab.engineer, specimen_set=sharing[1], cycle_h=504)


def test_a_paper_log_ages_the_other_set_on_the_holder(sharing, beside, bench, pages, now):
    now(337)
    assert post(pages, f"/sets/{sharing[0].pk}/past-cycles/", **TWO_WEEKS).succeeded
    bench.post(f"sets/{sharing[0].pk}/load/")
    assert bench.state(beside) == ("in_oven", 336, hour(505))
    now(505)
    bench.post(f"sets/{beside.pk}/unload/")
    assert (enter(bench, beside, 1)["hours"], misfits(beside)) == (504, [])


def test_the_other_set_follows_an_untapped_cycles_corrections(sharing, beside, bench, now):
    now(168)
    enter(bench, sharing[0], 1, hours=168)
    now(340)
    cycle = enter(bench, sharing[0], 2, hours=168)
    bench.post(f"sets/{beside.pk}/load/")
    assert bench.state(beside) == ("in_oven", 336, hour(508))
    bench.patch(f"cycles/{cycle['id']}/", hours=100, reason="Misread")
    assert bench.state(beside) == ("in_oven", 268, hour(576))
    bench.post(f"cycles/{cycle['id']}/strike-out/", reason="Wrong set")
    assert bench.state(beside) == ("in_oven", 168, hour(676))
    enter(bench, sharing[0], 2, hours=170, tested_at=hour(339))
    assert bench.state(beside) == ("in_oven", 338, hour(506))


def test_hours_that_the_other_set_has_typed_already_do_not_count_twice(sharing, beside, bench, now):
    now(168)
    bench.post(f"sets/{beside.pk}/unload/")
    enter(bench, sharing[0], 1)
    now(340)
    enter(bench, beside, 1, hours=336)
    assert misfits(beside) == [(1, 168)]
    enter(bench, sharing[0], 2, hours=168)
    assert (misfits(beside), bench.job(beside)["stage"]) == ([], "to_load")


def test_two_sets_take_turns_at_untapped_cycles(sharing, beside, bench, now):
    now(168)
    enter(bench, sharing[0], 1, hours=168)
    now(336)
    enter(bench, sharing[0], 2, hours=168)
    assert enter(bench, beside, 1)["hours"] == 336
    now(504)
    enter(bench, beside, 2, hours=168)
    assert (enter(bench, sharing[0], 3)["hours"], misfits(sharing[0])) == (168, [])


def test_a_doubled_entry_gives_the_other_set_nothing(sharing, beside, bench, now):
    now(168)
    enter(bench, sharing[0], 1, hours=168)
    now(200)
    enter(bench, sharing[0], 2, hours=168)
    assert (bench.state(beside)[1], misfits(sharing[0])) == (168, [(2, 32)])


def test_a_set_that_joined_the_holder_later_gets_no_earlier_hours(lab, weekly, bench, now):
    late = lab.set(size=5, cycle_h=504, oven=weekly.oven)
    lab.stay(late, hour(-20), hours=10)
    lab.stay(weekly, hour(-168), hours=168)
    enter(bench, weekly, 1)
    now(170)
    update_set(actor=lab.engineer, specimen_set=late, holder=weekly.holder)
    enter(bench, weekly, 2, hours=168)
    assert bench.state(late)[1] == 10


def test_a_shared_holder_that_was_tested_earlier_is_asked_when_it_went_in(
    sharing, bench, pages, now
):
    first, second = sharing
    bench.post(f"sets/{first.pk}/load/")
    now(168)
    bench.post(f"sets/{first.pk}/unload/")
    now(216)
    entry, tested = {"number": 1, "hours": 168, "put_back": ""}, typed(hour(169))
    page = pages.post(f"/sets/{first.pk}/record/", entry | {"tested_at": tested}, follow=True)
    assert (page.context["view"].record, f'value="{tested}"' in page.text) == (second, True)
    page = pages.post(f"/sets/{second.pk}/record/", entry, follow=True)
    assert "say when it went back in" in page.text
    assert (f'value="{tested}"' in page.text, bench.job(first)["stage"]) == (True, "to_load")


@pytest.mark.parametrize(("recorded_at", "stage"), [(168, "in_oven"), (216, "to_load")])
def test_a_round_that_is_recorded_in_hindsight_does_not_go_back_in_now(
    recorded_at, stage, weekly, bench, pages, now
):
    bench.post(f"sets/{weekly.pk}/load/")
    now(recorded_at)
    bench.post(f"ovens/{weekly.oven_id}/unload/", at=hour(168))
    now(216)
    answer = post(pages, f"/sets/{weekly.pk}/record/", number=1, hours=168, put_back="")
    assert (bench.job(weekly)["stage"], "say when" in answer.text) == (stage, stage == "to_load")


def test_an_empty_form_of_times_asks_before_it_ends_the_cycle(lab, bench, pages, now):
    timed = lab.set(lab.study(kind="times"), cycle_h=168, oven=lab.oven())
    lab.stay(timed, hour(-168), hours=168)
    url = f"/sets/{timed.pk}/record/"
    assert "would only end the cycle" in post(pages, url).text
    assert (insist(pages, url).succeeded, bench.job(timed)["stage"]) == (True, "to_load")
