"""A set on several holders, and a holder that sets share."""

import pytest

from ageing.studies.services.sets import resume_set, stop_set, update_set
from specimens.models import Holder
from specimens.services import update_holder
from tests.bench.conftest import hour
from tests.bench.technician import post, typed
from tests.refusals import refused


def mounted(specimen_set):
    return [(x.holder.code, list(x.positions), x.first_place) for x in specimen_set.mountings.all()]


def span(first, last):
    return list(range(first, last + 1))


@pytest.fixture
def trays(lab):
    return [lab.holder(code=f"T{n}", capacity=12, columns=4) for n in (1, 2, 3, 4)]


def test_21_pairs_sit_on_two_holders_of_12(lab, trays, api, pages):
    ids = [trays[0].pk, trays[1].pk]
    body = {"study": lab.study().pk, "temperature_c": 220, "specimens": 21}
    assert (
        "capacity of 12"
        in api.post("/api/v1/sets/", body | {"holders": ids[:1]}).json()["holders"][0]
    )
    made = api.post("/api/v1/sets/", body | {"holders": ids}).json()
    assert (made["holder"], made["holders"]) == (ids[0], ids)
    assert [(x["first_position"], x["specimens"]) for x in made["mountings"]] == [(1, 12), (13, 9)]
    assert api.get(f"/api/v1/holders/{ids[1]}/").json()["running_set"] == made["id"]
    assert api.get(f"/api/v1/sets/?holder={ids[1]}").json()["count"] == 1
    assert (
        api.patch(f"/api/v1/sets/{made['id']}/", made | {"cycle_h": 100}).json()["holders"] == ids
    )
    assert pages.get(f"/scan/holder/{ids[1]}/").url == f"/sets/{made['id']}/next/"
    _, second = pages.get(f"/sets/{made['id']}/record/").context["view"].holders()
    drawn = [[slot and slot.position for slot in row] for row in second.rows]
    assert drawn == [span(13, 16), span(17, 20), [21, None, None, None]]


def test_the_form_and_the_planner_take_several_holders(lab, trays, browse, api):
    engineer, study = browse("engineer"), lab.study()
    assert api.get("/api/v1/plan/?expected_ti=185").json()["sets"][-1]["holders"] == [
        x.pk for x in trays[:2]
    ]
    form = {"temperature_c": 220, "size": 21, "holder": trays[2].pk, "holders": [trays[0].pk]}
    assert post(engineer, f"/studies/{study.pk}/sets/new/", **form).succeeded
    made = study.sets.get()
    assert mounted(made) == [("T3", span(1, 12), 1), ("T1", span(13, 21), 1)]
    form |= {"cycle_h": 100, "holders": [trays[1].pk]}
    assert post(engineer, f"/sets/{made.pk}/edit/", **form).succeeded
    assert mounted(made)[1] == ("T2", span(13, 21), 1)


def test_holders_that_are_larger_than_needed_are_filled_evenly(lab, trays):
    assert mounted(lab.set(size=11, holders=trays[:2])) == [
        ("T1", span(1, 6), 1),
        ("T2", span(7, 11), 1),
    ]
    with refused("listed twice", at="holders"):
        lab.set(holders=[trays[2], trays[2]])


def test_sets_share_a_holder_while_it_has_room_and_they_travel_alike(lab, sharing):
    first, second = sharing
    equipment = {"oven": first.oven, "holder": first.holder}
    assert mounted(second) == [("H1", span(1, 11), 12)]
    with refused("That leaves 2 places", at="holder"):
        lab.set(size=3, **equipment)
    with refused("only in one oven", at="holder"):
        lab.set(size=2, holder=first.holder, oven=lab.oven())
    with refused("leave it in the same way", at="holder"):
        lab.set(lab.material_study(), size=2, **equipment)
    with refused("up to place 22", at="capacity"):
        update_holder(actor=lab.engineer, holder=first.holder, capacity=21)
    stop_set(actor=lab.engineer, specimen_set=first)
    lab.set(size=5, **equipment)
    with refused("That leaves 6 places", at="holder"):
        resume_set(actor=lab.engineer, specimen_set=first)


def test_sets_on_one_holder_go_in_come_out_and_move_together(lab, sharing, bench, pages, now):
    first, second = sharing
    stay = bench.post(f"sets/{first.pk}/load/")
    assert post(pages, f"/stays/{stay['id']}/", loaded_at=typed(hour(-2))).succeeded
    now(10)
    moved = update_set(actor=lab.engineer, specimen_set=second, oven=lab.oven())
    assert bench.job(first)["oven"] == moved.oven_id
    now(166)
    bench.post(f"sets/{second.pk}/unload/")
    assert bench.state(first) == bench.state(second) == ("cooling", 168, None)
    assert len(pages.get(f"/scan/holder/{first.holder_id}/").context["jobs"]) == 2


def test_a_shared_holder_goes_back_in_after_its_last_entry(sharing, bench, pages, now):
    first, second = sharing
    bench.post(f"sets/{first.pk}/load/", at=hour(-168))
    bench.post(f"sets/{first.pk}/unload/")
    entry = {"number": 1, "hours": 168, "put_back": ""}
    assert pages.post(f"/sets/{first.pk}/record/", entry).url == f"/sets/{second.pk}/record/"
    assert bench.job(first)["stage"] == "to_load"
    pages.post(f"/sets/{second.pk}/record/", entry)
    assert bench.state(first) == bench.state(second) == ("in_oven", 0, hour(168))


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("H8 to H11", ["H8", "H9", "H10", "H11"]),
        ("H-08 to 10", ["H-08", "H-09", "H-10"]),
        ("R2/9a to R2/10a", ["R2/9a", "R2/10a"]),
        ("Next to the door", ["Next to the door"]),
    ],
)
def test_a_range_is_added_at_once_and_sorted_naturally(text, codes, browse):
    assert post(browse("engineer"), "/holders/new/", code=text, capacity=21).succeeded
    assert [each.code for each in Holder.objects.all()] == codes


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("H1 to H5", "H3 exists already"),
        ("H5 to H1", "runs upwards"),
        ("H1 to H999", "at most 200"),
        ("H1 to K5", "differ only in a number"),
    ],
)
def test_a_faulty_range_adds_nothing(text, problem, lab, api):
    lab.holder(code="h3")
    answer = api.post("/api/v1/holders/range/", {"code": text, "capacity": 21})
    assert (problem in answer.json()["code"][0], Holder.objects.count()) == (True, 1)


def test_ovens_are_added_as_a_range_and_ticked_off_the_checklist(api, browse):
    engineer = browse("engineer")
    assert 'class="done"' not in engineer.get("/").text
    assert len(api.post("/api/v1/ovens/range/", {"code": "OV9 to OV10"}).json()) == 2
    assert [each["code"] for each in api.get("/api/v1/ovens/").json()["results"]] == ["OV9", "OV10"]
    assert engineer.get("/").text.count('class="done"') == 1


def test_an_unloading_is_undone_for_both_though_two_fell_in_one_minute(sharing, bench, now):
    first, second = sharing
    bench.post(f"sets/{first.pk}/load/", at=hour(-5))
    for action in ("unload", "load", "unload"):
        stay = bench.post(f"sets/{first.pk}/{action}/")
    now(3)
    bench.patch(f"stays/{stay['id']}/", unloaded_at=None)
    assert bench.state(first) == bench.state(second) == ("in_oven", 8, hour(163))


def test_an_untapped_unloading_counts_for_the_whole_holder_until_it_is_struck_out(
    sharing, bench, now
):
    first, second = sharing
    bench.post(f"sets/{first.pk}/load/")
    now(170)
    cycle = bench.post(f"sets/{first.pk}/cycles/", number=1, hours=168, failed=[])
    now(192)
    assert bench.state(second) == ("cooling", 168, None)
    bench.patch(f"cycles/{cycle['id']}/", hours=169, reason="Misread")
    assert bench.state(second) == ("cooling", 169, None)
    bench.post(f"cycles/{cycle['id']}/strike-out/", reason="Wrong holder")
    assert bench.state(first) == bench.state(second) == ("overdue", 192, hour(168))
    bench.post(f"sets/{first.pk}/cycles/", number=1, hours=168, failed=[])
    bench.patch(f"stays/{first.stays.get().pk}/", unloaded_at=hour(171), reason="By the log")
    assert bench.state(second) == ("cooling", 171, None)


def test_a_resumed_set_rejoins_its_holder_in_the_oven(lab, sharing, bench, now):
    first, second = sharing
    bench.post(f"sets/{first.pk}/load/")
    now(72)
    stop_set(actor=lab.engineer, specimen_set=second)
    resume_set(actor=lab.engineer, specimen_set=second)
    now(100)
    assert bench.state(first) == bench.state(second) == ("in_oven", 100, hour(168))
    assert [each.bench_name for each in sharing] == ["H1 at 220 °C", "H1 from place 12 at 220 °C"]


def test_an_entry_that_is_typed_again_takes_the_whole_holder_out_again(sharing, bench, now):
    first, second = sharing
    url, entry = f"sets/{first.pk}/cycles/", {"number": 1, "hours": 168, "failed": []}
    bench.post(f"sets/{first.pk}/load/", at=hour(-168))
    cycle = bench.post(url, **entry)
    back_in = bench.post(f"sets/{first.pk}/load/")
    bench.post(f"cycles/{cycle['id']}/strike-out/", reason="Wrong failures")
    bench.post(url, **entry)
    bench.patch(f"stays/{back_in['id']}/", cancelled=True)
    assert bench.state(second) == ("cooling", 168, None)


@pytest.mark.parametrize("inside", [0, 1])
def test_no_change_of_holder_leaves_it_both_in_and_out(inside, lab, weekly, bench):
    joining = lab.set(size=5, oven=weekly.oven)
    sets, change = (weekly, joining), {"actor": lab.engineer, "holder": weekly.holder}
    bench.post(f"sets/{sets[inside].pk}/load/")
    with refused("First record that both are out", at="holder"):
        update_set(specimen_set=joining, **change)
    bench.post(f"sets/{sets[1 - inside].pk}/load/")
    assert update_set(specimen_set=joining, **change).holders == [weekly.holder]
