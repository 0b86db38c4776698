"""Everyday slips, and their undoing."""

import pytest

from ageing.studies.services.sets import resume_set, stop_set, update_set
from tests.bench.conftest import enter, hour
from tests.bench.technician import insist, post, typed


def findings(lab, study, code="hours_contradict_times"):
    return [each for each in lab.evaluate(study)["findings"] if each["code"] == code]


def strike_out(bench, cycle):
    bench.post(f"cycles/{cycle['id']}/strike-out/", reason="A slip")


@pytest.mark.parametrize("tapped", [True, False])
def test_the_page_asks_about_a_second_cycle_within_seconds(tapped, lab, weekly, pages):
    url = f"/sets/{weekly.pk}/record/"
    if tapped:
        lab.stay(weekly, hour(-168), hours=168)
    assert post(pages, url, number=1, hours=168).succeeded
    assert "leaves no time for another 168 h" in post(pages, url, number=2, hours=168).text
    assert weekly.cycles.count() == 1
    assert insist(pages, url, number=2, hours=168).succeeded


def test_the_page_does_not_ask_after_cycles_that_were_brought_in(lab, weekly, pages):
    lab.cycle(weekly)
    assert post(pages, f"/sets/{weekly.pk}/record/", number=2, hours=168).succeeded


def test_the_api_stores_a_second_cycle_with_a_finding_and_a_deviation(lab, weekly, bench):
    lab.stay(weekly, hour(-170), hours=168)
    enter(bench, weekly, 1)
    assert findings(lab, weekly.study) == []
    second = enter(bench, weekly, 2, hours=168)
    (finding,) = findings(lab, weekly.study)
    assert finding["parameters"] == {
        "set": weekly.pk,
        "cycle_numbers": [2],
        "entered_h": [168],
        "possible_h": [2],
    }
    assert [each["code"] for each in lab.evaluate(weekly.study)["deviations"]] == [
        "hours_exceed_times"
    ]
    strike_out(bench, second)
    assert (findings(lab, weekly.study), lab.evaluate(weekly.study)["deviations"]) == ([], [])


@pytest.mark.parametrize(
    ("hours", "flagged"), [(165, False), (171, False), (160, True), (176, True)]
)
def test_hours_may_differ_from_the_times_by_two_per_cent(hours, flagged, lab, weekly, bench):
    lab.stay(weekly, hour(-168), hours=168)
    enter(bench, weekly, 1, hours=hours)
    assert bool(findings(lab, weekly.study)) is flagged
    assert bool(lab.evaluate(weekly.study)["deviations"]) is (hours == 176)


def test_hours_run_on_after_an_entry_on_the_wrong_set_is_struck_out(lab, weekly, bench, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(200)
    strike_out(bench, enter(bench, weekly, 1, hours=168))
    assert bench.state(weekly) == ("overdue", 200, hour(168))
    now(336)
    bench.post(f"sets/{weekly.pk}/unload/")
    assert enter(bench, weekly, 1)["hours"] == 336


def test_so_they_do_if_it_failed_every_specimen_and_stopped_the_set(weekly, bench, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(50)
    cycle = enter(bench, weekly, 1, hours=168, failed=list(range(1, 12)))
    now(60)
    strike_out(bench, cycle)
    assert bench.state(weekly) == ("in_oven", 60, hour(168))


def test_a_move_and_a_stop_count_when_the_entry_before_them_is_struck_out(lab, weekly, bench, now):
    first, second = weekly.oven, lab.oven()
    bench.post(f"sets/{weekly.pk}/load/")
    now(10)
    cycle = enter(bench, weekly, 1, hours=168)
    now(20)
    update_set(actor=lab.engineer, specimen_set=weekly, oven=second)
    now(30)
    stop_set(actor=lab.engineer, specimen_set=weekly)
    now(40)
    resume_set(actor=lab.engineer, specimen_set=weekly)
    strike_out(bench, cycle)
    stays = [(each.oven, each.loaded_at, each.unloaded_at) for each in weekly.stays.all()]
    assert stays == [(first, hour(0), hour(20)), (second, hour(20), hour(30))]


def test_a_set_falls_due_after_a_doubled_entry_is_struck_out(lab, weekly, bench):
    lab.stay(weekly, hour(-168), hours=168)
    enter(bench, weekly, 1)
    second = enter(bench, weekly, 2, hours=168)
    bench.post(f"sets/{weekly.pk}/load/")
    strike_out(bench, second)
    assert (bench.job(weekly)["cycle"], bench.state(weekly)) == (2, ("in_oven", 0, hour(168)))


@pytest.mark.parametrize("typed_again", [{}, {"hours": 168}, {"tested_at": hour(0)}])
def test_a_true_entry_can_be_typed_again_after_the_set_went_back_in(
    typed_again, lab, weekly, bench, now
):
    lab.stay(weekly, hour(-168), hours=168)
    cycle = enter(bench, weekly, 1)
    now(1)
    bench.post(f"sets/{weekly.pk}/load/")
    now(5)
    strike_out(bench, cycle)
    assert enter(bench, weekly, 1, **typed_again)["hours"] == 168
    assert bench.state(weekly) == ("in_oven", 4, hour(169))


def test_the_page_asks_about_a_set_that_nobody_tapped_out(lab, weekly, bench, pages, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(232)
    url = f"/sets/{weekly.pk}/record/"
    assert "would now have 232 h" in post(pages, url, number=1, hours=168).text
    assert post(pages, url, number=1, hours=232).succeeded


def test_an_inferred_unloading_follows_corrected_hours(weekly, bench, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(232)
    cycle = enter(bench, weekly, 1, hours=168)
    bench.patch(f"cycles/{cycle['id']}/", hours=230, reason="It came out this morning")
    assert weekly.stays.get().unloaded_at == hour(230)


def test_a_destructive_sets_later_totals_follow_a_corrected_one(lab, bench, now):
    groups = lab.set(lab.material_study(), cycle_h=168, oven=lab.oven())
    bench.post(f"sets/{groups.pk}/load/")
    now(232)
    first = lab.measure(groups, {1: 80}, time_h=168)
    bench.patch(f"measurements/{first.pk}/", time_h=230, reason="It came out this morning")
    now(400)
    bench.post(f"sets/{groups.pk}/unload/")
    assert lab.measure(groups, {2: 70}, time_h=None).time_h == 400


def test_a_set_of_times_alone_goes_on_when_times_are_recorded(lab, bench, now):
    timed = lab.set(lab.study(kind="times"), cycle_h=168, oven=lab.oven())
    url, times = f"sets/{timed.pk}/times/", [{"position": 1, "time_h": 90, "failed": True}]
    bench.post(f"sets/{timed.pk}/load/")
    now(100)
    bench.post(url, times=times)
    assert bench.state(timed) == ("in_oven", 100, hour(168))
    now(168)
    bench.post(f"sets/{timed.pk}/unload/")
    # Nothing has failed since, but the test is done.
    bench.post(url, times=times)
    bench.post(f"sets/{timed.pk}/load/")
    assert bench.state(timed) == ("in_oven", 0, hour(336))


def test_a_set_without_specimens_is_ready_to_stop(lab, bench, now):
    groups = lab.set(lab.material_study(), size=2, cycle_h=168, oven=lab.oven())
    lab.stay(groups, hour(-168), hours=168)
    lab.measure(groups, {1: 80, 2: 81})
    assert bench.state(groups) == ("ready_to_stop", 0, None)


def test_a_repeated_tap_or_correction_says_that_nothing_changed(weekly, pages):
    url = f"/sets/{weekly.pk}/load/"
    assert post(pages, url).succeeded
    again = post(pages, url)
    assert (again.succeeded, "nothing changed" in again.text) == (False, True)
    same = post(pages, f"/stays/{weekly.stays.get().pk}/", loaded_at=typed(hour(0)))
    assert "already recorded" in same.text


@pytest.mark.parametrize("failed", ["012", "3 012", "0012"])
def test_a_barcode_fails_no_specimen(failed, lab, pages):
    specimen_set = lab.set(size=21)
    answer = post(pages, f"/sets/{specimen_set.pk}/record/", number=1, hours=168, failed=failed)
    assert ("looks like a barcode" in answer.text, specimen_set.cycles.count()) == (True, 0)


def test_a_struck_out_entry_does_not_cut_the_real_cycle_short(lab, weekly, bench, pages, now):
    lab.stay(weekly, hour(-160), hours=160)
    wrong = enter(bench, weekly, 1)
    bench.post(f"sets/{weekly.pk}/load/")
    now(1)
    strike_out(bench, wrong)
    now(40)
    asked = post(pages, f"/sets/{weekly.pk}/record/", number=1, hours=160)
    assert "If it was tested just now, it has had 200 h" in asked.text
    bench.post(f"sets/{weekly.pk}/unload/")
    assert enter(bench, weekly, 1)["hours"] == 200


def test_a_destructive_set_ages_on_from_a_group_that_came_out_before_it_moved(lab, bench, now):
    groups = lab.set(lab.material_study(), cycle_h=168, oven=lab.oven())
    bench.post(f"sets/{groups.pk}/load/")
    now(200)
    update_set(actor=lab.engineer, specimen_set=groups, oven=lab.oven())
    now(210)
    lab.measure(groups, {1: 80}, time_h=168)
    assert bench.state(groups) == ("in_oven", 42, hour(336))


def test_a_move_that_is_taken_back_does_not_read_as_an_unloading(lab, weekly, bench, now):
    own = weekly.oven
    bench.post(f"sets/{weekly.pk}/load/")
    now(168)
    for oven in (lab.oven(), own):
        update_set(actor=lab.engineer, specimen_set=weekly, oven=oven)
    stays = weekly.stays.filter(cancelled=False)
    assert list(stays.values_list("oven", "loaded_at", "unloaded_at")) == [(own.pk, hour(0), None)]
    enter(bench, weekly, 1, hours=168)
    assert bench.state(weekly)[0] == "to_load"


def test_taking_back_a_move_keeps_the_taps_of_the_same_minute(lab, weekly, bench, now):
    own = weekly.oven
    bench.post(f"sets/{weekly.pk}/load/")
    now(168)
    bench.post(f"sets/{weekly.pk}/unload/")
    bench.post(f"sets/{weekly.pk}/load/")
    for oven in (lab.oven(), own):
        update_set(actor=lab.engineer, specimen_set=weekly, oven=oven)
    now(174)
    enter(bench, weekly, 1, hours=168)
    assert bench.state(weekly) == ("in_oven", 6, hour(336))


def test_striking_out_an_untapped_group_leaves_its_set_one_stay(lab, bench, now):
    groups = lab.set(lab.material_study(), cycle_h=168, oven=lab.oven())
    bench.post(f"sets/{groups.pk}/load/")
    now(170)
    wrong = lab.measure(groups, {1: 80}, time_h=168)
    bench.post(f"measurements/{wrong.pk}/strike-out/", reason="A slip")
    stays = groups.stays.filter(cancelled=False)
    assert list(stays.values_list("loaded_at", "unloaded_at")) == [(hour(0), None)]


def test_a_struck_out_entry_does_not_make_a_later_move_an_unloading(lab, weekly, bench, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(100)
    strike_out(bench, enter(bench, weekly, 1, hours=168))
    now(160)
    update_set(actor=lab.engineer, specimen_set=weekly, oven=lab.oven())
    now(200)
    enter(bench, weekly, 1, hours=168)
    assert bench.state(weekly)[0] == "to_load"
    assert findings(lab, weekly.study) == []


def test_a_retyped_entry_leaves_a_later_stay_without_hours_to_the_next_cycle(weekly, bench, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(168)
    bench.post(f"sets/{weekly.pk}/unload/")
    first = enter(bench, weekly, 1)
    for action in ("load", "unload"):
        bench.post(f"sets/{weekly.pk}/{action}/")
    now(169)
    strike_out(bench, first)
    enter(bench, weekly, 1, hours=168)
    assert list(weekly.stays.values_list("cycle", flat=True)) == [1, 2]


def test_an_unloading_since_a_strike_out_ends_the_cycle_though_it_added_no_hours(
    weekly, bench, now
):
    bench.post(f"sets/{weekly.pk}/load/")
    now(168)
    wrong = enter(bench, weekly, 1, hours=168)
    bench.post(f"sets/{weekly.pk}/load/")
    strike_out(bench, wrong)
    bench.post("interruptions/", oven=weekly.oven_id, started_at=hour(168), cause="Fuse")
    now(200)
    bench.post(f"sets/{weekly.pk}/unload/")
    enter(bench, weekly, 1, hours=168)
    assert (bench.job(weekly)["cycle"], bench.job(weekly)["stage"]) == (2, "to_load")


def test_a_true_entry_can_be_typed_again_after_the_next_cycle_came_out(weekly, bench, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(168)
    bench.post(f"sets/{weekly.pk}/unload/")
    first = enter(bench, weekly, 1)
    bench.post(f"sets/{weekly.pk}/load/")
    now(338)
    bench.post(f"sets/{weekly.pk}/unload/")
    now(339)
    strike_out(bench, first)
    assert [enter(bench, weekly, number)["hours"] for number in (1, 2)] == [168, 170]


@pytest.mark.parametrize("first_h", [166, 170])
def test_two_entries_are_typed_again_though_the_second_had_no_out_tap(first_h, weekly, bench, now):
    true_times = [(hour(0), hour(first_h)), (hour(first_h), hour(first_h + 168)), (hour(340), None)]
    bench.post(f"sets/{weekly.pk}/load/")
    now(first_h)
    bench.post(f"sets/{weekly.pk}/unload/")
    first = enter(bench, weekly, 1)
    bench.post(f"sets/{weekly.pk}/load/")
    now(340)
    second = enter(bench, weekly, 2, hours=168)
    bench.post(f"sets/{weekly.pk}/load/")
    now(341)
    for cycle in (second, first):
        strike_out(bench, cycle)
    for number in (1, 2):
        enter(bench, weekly, number, hours=168)
    assert list(weekly.stays.values_list("loaded_at", "unloaded_at")) == true_times
    assert list(weekly.stays.values_list("cycle", flat=True)) == [1, 2, 3]


def test_a_strike_out_says_that_its_set_is_overdue(weekly, bench, pages, now):
    bench.post(f"sets/{weekly.pk}/load/")
    now(200)
    cycle = enter(bench, weekly, 1, hours=168)
    answer = post(pages, f"/cycles/{cycle['id']}/strike-out/", reason="Wrong set")
    assert "overdue since 8 Jun 2026, 08:00" in answer.text
