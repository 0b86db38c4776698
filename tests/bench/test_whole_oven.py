"""A whole oven at once: in, out, down and emptied."""

import html
import re
from datetime import date

import pytest

from ageing.studies.services.sets import stop_set
from tests.bench.conftest import hour
from tests.bench.technician import insist, post, typed


@pytest.fixture
def oven(lab, now):
    return lab.oven(code="OV1")


@pytest.fixture
def sets(lab, oven):
    """Two with cycles of a week, and one with cycles of two weeks."""
    return [
        lab.set(oven=oven, holder=lab.holder(code=code), cycle_h=cycle_h)
        for code, cycle_h in (("H10", 168), ("H9", 168), ("H11", 336))
    ]


def stages(bench, sets):
    return [bench.job(each)["stage"] for each in sets]


def ticked_in(page):
    return set(map(int, re.findall(r'name="sets" value="(\d+)"[^>]* checked', page.text)))


def test_all_that_wait_go_in_and_all_that_are_due_come_out(oven, sets, bench, now):
    assert len(bench.post(f"ovens/{oven.pk}/load/", at=hour(-1))["sets"]) == 3
    assert "No set waits" in str(bench.post(f"ovens/{oven.pk}/load/", 400))
    assert "No set is due" in str(bench.post(f"ovens/{oven.pk}/unload/", 400))
    now(170)
    bench.post(f"ovens/{oven.pk}/unload/", at=hour(165))
    assert [bench.state(each)[:2] for each in sets] == [("cooling", 166)] * 2 + [("in_oven", 171)]
    bench.post(f"ovens/{oven.pk}/unload/", sets=[sets[2].pk])
    assert stages(bench, sets) == ["cooling"] * 3


def test_a_short_cycle_that_has_just_begun_is_not_due(lab, oven, bench):
    lab.set(oven=oven, cycle_h=8)
    bench.post(f"ovens/{oven.pk}/load/")
    bench.post(f"ovens/{oven.pk}/unload/", 400)


def test_one_set_that_cannot_go_keeps_all_where_they_are(lab, oven, sets, bench):
    lab.stay(sets[1], hour(-5), hours=4)
    body = {"sets": [each.pk for each in sets], "at": hour(-3)}
    assert "H9 at 220 °C: The set was already in" in str(
        bench.post(f"ovens/{oven.pk}/load/", 400, **body)
    )
    assert stages(bench, sets) == ["to_load", "cooling", "to_load"]
    assert (
        "not running in"
        in bench.post(f"ovens/{oven.pk}/load/", 400, sets=[lab.set().pk])["sets"][0]
    )
    assert "future" in bench.post(f"ovens/{oven.pk}/load/", 400, at=hour(1))["at"][0]


def test_a_round_leads_through_the_holders_in_order(oven, sets, bench, pages, now):
    bench.post(f"ovens/{oven.pk}/load/")
    now(168)
    page = pages.post(f"/ovens/{oven.pk}/unload/", {"sets": [x.pk for x in sets]}, follow=True)
    for each in (sets[1], sets[0]):
        url = page.redirect_chain[-1][0]
        assert url == f"/sets/{each.pk}/record/?round=1"
        page = pages.post(url, {"number": 1, "hours": 168, "put_back": ""}, follow=True)
        assert f"Cycle 1 of {each.holder} at 220 °C is saved" in page.text
    assert page.redirect_chain[-1][0] == "/today/"
    assert [bench.state(each) for each in sets[:2]] == [("in_oven", 0, hour(336))] * 2


def test_loading_asks_first_if_the_calibration_has_run_out(lab, oven, sets, bench, pages):
    lab.calibration(date(2025, 5, 1), date(2026, 5, 31), oven=oven)
    question = pages.post(f"/sets/{sets[0].pk}/load/", {"next": "/today/"}).url
    page = pages.get(question)
    assert "ran out on 31 May 2026" in page.text
    whole = pages.post(f"/ovens/{oven.pk}/load/", {"sets": [sets[0].pk, sets[2].pk]}, follow=True)
    assert (ticked_in(whole), whole.context["form"].errors) == ({sets[0].pk, sets[2].pk}, {})
    earlier = {"sets": [sets[0].pk], "at": typed(hour(-1))}
    assert "ran out" in post(pages, f"/ovens/{oven.pk}/load/", **earlier).text
    entry = pages.post(f"/sets/{sets[1].pk}/record/", {"number": 1, "hours": 168, "put_back": ""})
    assert entry.url.startswith(f"/ovens/{oven.pk}/load/?set={sets[1].pk}")
    assert stages(bench, sets) == ["to_load"] * 3
    shown = " ".join(page.context["view"].warnings)
    assert post(pages, question, sets=[sets[0].pk], shown=shown).succeeded
    assert "ran out" in bench.post(f"ovens/{oven.pk}/load/")["warnings"][0]


def test_an_oven_that_is_still_down_gives_no_hours_and_no_due_time(oven, sets, bench, pages, now):
    bench.post(f"ovens/{oven.pk}/load/")
    now(30)
    down = bench.post("interruptions/", oven=oven.pk, started_at=hour(20), cause="Heater")
    assert (down["ongoing"], down["ended_at"]) == (True, "2026-06-02T14:00:00+02:00")
    assert (bench.state(sets[0]), bench.job(sets[0])["oven_down"]) == (("in_oven", 20, None), True)
    assert "Oven OV1 is down since" in pages.get("/today/").text
    bench.patch(f"interruptions/{down['id']}/", 400, ongoing=True, ended_at=down["ended_at"])
    now(50)
    bench.patch(f"interruptions/{down['id']}/", ended_at=hour(44))
    assert bench.state(sets[0]) == ("in_oven", 26, hour(192))
    bench.patch(f"interruptions/{down['id']}/", 400, ended_at=hour(45))


def test_a_planned_interruption_is_asked_about_and_moves_the_due_time(oven, sets, bench, pages):
    bench.post(f"ovens/{oven.pk}/load/")
    plan = {"started_at": typed(hour(48)), "ended_at": typed(hour(56)), "cause": "Service"}
    assert "kept as a plan" in post(pages, f"/ovens/{oven.pk}/interrupt/", **plan).text
    assert insist(pages, f"/ovens/{oven.pk}/interrupt/", **plan).succeeded
    assert bench.state(sets[0]) == ("in_oven", 0, hour(176))


def test_a_technician_moves_the_sets_at_the_time_that_it_happened(lab, oven, sets, bench, now):
    spare, url = lab.oven(), f"ovens/{oven.pk}/move/"
    bench.post(f"ovens/{oven.pk}/load/")
    now(30)
    bench.post("interruptions/", oven=oven.pk, started_at=hour(20), cause="Heater")
    assert "which is later" in bench.post(url, 400, to=spare.pk, at=hour(-1))["at"][0]
    hot = lab.set(temperature_c=240, oven=lab.oven()).oven
    assert "running at 240 °C" in bench.post(url, 400, to=hot.pk)["to"][0]
    bench.post(url, to=spare.pk, at=hour(23))
    assert [bench.state(each)[1] for each in sets] == [27] * 3
    assert (bench.job(sets[0])["oven"], bench.job(sets[0])["due_at"]) == (spare.pk, hour(171))
    # Moving back at the same time undoes it.
    bench.post(f"ovens/{spare.pk}/move/", to=oven.pk, at=hour(23))
    assert bench.state(sets[0]) == ("in_oven", 20, None)


def test_a_whole_oven_that_was_tapped_by_mistake_is_undone_at_once(oven, sets, bench, pages, now):
    def tap_and_undo(action):
        page = pages.post(
            f"/ovens/{oven.pk}/{action}/", {"sets": [x.pk for x in sets]}, follow=True
        )
        url = html.unescape(re.search(r'href="([^"]+)">Undo', page.text)[1])
        form = {"stays": pages.get(url).context["form"].initial["stays"]}
        assert post(pages, url, **form).succeeded
        assert "has moved on since" in post(pages, url, **form).text

    tap_and_undo("load")
    assert stages(bench, sets) == ["to_load"] * 3
    bench.post(f"ovens/{oven.pk}/load/")
    now(100)
    tap_and_undo("unload")
    now(120)
    assert bench.state(sets[0]) == ("in_oven", 120, hour(168))


def test_an_oven_is_down_only_once_at_a_time(oven, bench):
    down = {"oven": oven.pk, "started_at": hour(-2), "cause": "Heater"}
    bench.post("interruptions/", **down)
    assert "as down from" in str(bench.post("interruptions/", 400, **down))


def test_sets_cannot_have_moved_into_an_oven_that_was_then_at_another_temperature(
    lab, oven, sets, bench
):
    cooler = lab.set(temperature_c=180, oven=lab.oven())
    lab.stay(cooler, hour(-100), hours=90)
    stop_set(actor=lab.engineer, specimen_set=cooler)
    url = f"ovens/{oven.pk}/move/"
    assert (
        "running at 180 °C until" in bench.post(url, 400, to=cooler.oven_id, at=hour(-11))["at"][0]
    )
    bench.post(url, to=cooler.oven_id, at=hour(-10))


@pytest.mark.parametrize("action", ["load", "unload", "move"])
def test_a_question_keeps_every_ticked_set(action, lab, oven, sets, pages):
    ticked = {sets[0].pk, sets[2].pk}
    form = {"sets": list(ticked), "to": lab.oven().pk, "at": typed(hour(-200))}
    page = pages.post(f"/ovens/{oven.pk}/{action}/", form)
    assert "over a week ago" in page.text
    assert ticked_in(page) == ticked


def test_editing_a_set_into_a_lapsed_oven_asks_first(lab, weekly, bench, browse):
    lapsed, engineer = lab.oven(), browse("engineer")
    lab.calibration(oven=lapsed)
    bench.post(f"sets/{weekly.pk}/load/")
    url, form = f"/sets/{weekly.pk}/edit/", {"temperature_c": 220, "cycle_h": 168}
    assert "ran out" in post(engineer, url, **form, oven=lapsed.pk).text
    assert insist(engineer, url, **form, oven=lapsed.pk).succeeded


def test_a_round_goes_on_after_a_detour(lab, oven, pages):
    measured = lab.set(lab.material_study(kind="non-destructive"), cycle_h=168, oven=oven)
    stay = lab.stay(measured, hour(-168), hours=168)
    url = f"/sets/{measured.pk}/record/?round=1"
    assert 'href="?round=1&amp;number=1"' in pages.get(url).text
    link = re.search(r'href="([^"]+)">Correct the times', pages.get(f"{url}&number=1").text)[1]
    times = {"loaded_at": typed(hour(-169)), "unloaded_at": typed(stay.unloaded_at)}
    assert pages.post(link, times).url == f"{url}&number=1"
