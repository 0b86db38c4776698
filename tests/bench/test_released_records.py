"""The upgrade frees sets that 0.1.0 left jammed. The rows here are as that version wrote them."""

from importlib import import_module

import pytest
from django.apps import apps

from ageing.proof.models import Cycle
from ageing.studies.models import SpecimenSet, Stay
from core import audit
from tests.bench.conftest import hour

MIGRATION = import_module("ageing.studies.migrations.0007_released_bench_records")
INFERRED = "Taken from the hours entered"


@pytest.fixture
def upgraded(lab, now):
    def upgrade(stays, *, recorded=0, struck_out=(), study=None):
        specimen_set = lab.set(study, cycle_h=168, oven=lab.oven())
        for cycle, start, end, *reason in stays:
            times = {"loaded_at": hour(start), "unloaded_at": None if end is None else hour(end)}
            stay = Stay(specimen_set=specimen_set, cycle=cycle, oven=specimen_set.oven, **times)
            audit.save(stay, actor=lab.technician, reason="".join(reason))
        for number in () if study else [*range(1, recorded + 1), *struck_out]:
            values = {"number": number, "hours": 168, "struck_out": number in struck_out}
            Cycle.objects.create(specimen_set=specimen_set, recorded_by=lab.technician, **values)
        SpecimenSet.objects.filter(pk=specimen_set.pk).update(cycles_recorded=recorded)
        MIGRATION.place_entries(apps, None)
        assert set(Cycle.objects.values_list("hours", flat=True)) <= {168}
        return specimen_set

    return upgrade


def test_a_set_whose_doubled_entry_was_struck_out_falls_due(upgraded, bench):
    specimen_set = upgraded([(1, -200, -32), (3, -30, None)], recorded=1, struck_out=[2])
    assert bench.state(specimen_set) == ("in_oven", 30, hour(138))
    bench.post(f"sets/{specimen_set.pk}/unload/")
    assert [each.cycle for each in specimen_set.stays.all()] == [1, 2]


def test_hours_run_on_where_a_struck_out_entry_had_ended_them(upgraded, bench):
    specimen_set = upgraded([(1, -200, -32, INFERRED)], struck_out=[1])
    assert bench.state(specimen_set) == ("overdue", 200, hour(-32))
    assert specimen_set.stays.get().history.filter(history_change_reason__contains="upgrade")


def test_an_old_entry_can_be_struck_out_like_a_new_one(upgraded, bench):
    specimen_set = upgraded([(1, -200, -32, INFERRED)], recorded=1)
    assert bench.job(specimen_set)["stage"] == "to_load"
    bench.post(f"cycles/{specimen_set.cycles.get().pk}/strike-out/", reason="Wrong set")
    assert bench.state(specimen_set) == ("overdue", 200, hour(-32))


def test_a_set_of_times_alone_can_be_unloaded_again(upgraded, lab, bench):
    stays = [(1, -300, -132), (2, -100, None)]
    specimen_set = upgraded(stays, recorded=3, study=lab.study(kind="times"))
    bench.post(f"sets/{specimen_set.pk}/unload/")
    assert bench.state(specimen_set) == ("cooling", 100, None)


def test_a_destructive_sets_group_still_waits_for_its_test(upgraded, lab, bench):
    specimen_set = upgraded([(1, -200, -32), (2, -32, None)], study=lab.material_study())
    assert bench.state(specimen_set) == ("cooling", 168, None)
    assert lab.measure(specimen_set, {1: 80}, time_h=None).time_h == 168
    assert bench.state(specimen_set) == ("in_oven", 32, hour(136))
