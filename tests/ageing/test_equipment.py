from ageing.ovens.services.equipment import update_oven
from ageing.studies.services import sets
from specimens.services import update_holder
from tests.refusals import refused


def test_a_holder_carries_one_running_set(lab):
    holder = lab.holder()
    first = lab.set(holder=holder)
    with refused("carries the 220 °C set", at="holder"):
        lab.set(holder=holder)
    sets.stop_set(actor=lab.engineer, specimen_set=first)
    lab.set(holder=holder)
    with refused("carries the 220 °C set", at="holder"):
        sets.resume_set(actor=lab.engineer, specimen_set=first)


def test_an_overfull_holder_keeps_what_was_typed(lab, browse):
    study = lab.study()
    typed = {"temperature_c": "220,5", "size": "22", "holder": lab.holder(capacity=21).pk}
    page = browse("engineer").post(f"/studies/{study.pk}/sets/new/", typed)
    assert "capacity of 21" in page.context["form"].errors["holder"][0]
    assert 'value="220,5"' in page.text
    assert not study.sets.exists()


def test_an_oven_has_one_set_point(lab, api):
    oven = lab.oven()
    lab.set(oven=oven, temperature_c=220)
    second = lab.set(oven=oven, temperature_c=220)
    assert api.get(f"/api/v1/ovens/{oven.pk}/").json()["set_point_c"] == 220
    with refused("is running at 220 °C", at="oven"):
        lab.set(oven=oven, temperature_c=240)
    with refused("is running at 220 °C", at="oven"):
        sets.update_set(actor=lab.engineer, specimen_set=second, temperature_c=240)


def test_an_oven_must_reach_the_temperature(lab):
    with refused("up to 200 °C", at="oven"):
        lab.set(oven=lab.oven(max_temperature_c=200))


def test_retired_equipment_takes_no_set(lab):
    with refused("retired", at="oven"):
        lab.set(oven=lab.oven(retired=True))
    with refused("retired", at="holder"):
        lab.set(holder=lab.holder(retired=True))


def test_equipment_in_use_cannot_change_under_its_set(lab):
    running = lab.set(oven=lab.oven(), holder=lab.holder())
    with refused("carries a set of 11", at="capacity"):
        update_holder(actor=lab.engineer, holder=running.holder, capacity=10)
    with refused("Stop or move", at="retired"):
        update_holder(actor=lab.engineer, holder=running.holder, retired=True)
    with refused("Stop or move", at="retired"):
        update_oven(actor=lab.engineer, oven=running.oven, retired=True)
    with refused("outside that range"):
        update_oven(actor=lab.engineer, oven=running.oven, max_temperature_c=200)


def test_a_cycle_remembers_its_oven_when_the_set_moves(lab):
    first, second = lab.oven(), lab.oven()
    moving = lab.set(oven=first)
    lab.cycle(moving)
    sets.update_set(actor=lab.engineer, specimen_set=moving, oven=second)
    lab.cycle(moving)
    assert [cycle.oven for cycle in moving.cycles.all()] == [first, second]


def test_codes_differ_by_more_than_capitals(lab):
    for make in (lab.oven, lab.holder):
        make(code="A1")
        with refused("but for capital letters"):
            make(code="a1")
