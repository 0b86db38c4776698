"""Fills in timelines, mountings and the order of codes, and frees sets that were jammed.

No entry's hours change.
"""

from itertools import zip_longest
from typing import Any

from django.db import migrations
from django.utils import timezone

from core.codes import natural_key

INFERRED = "Taken from the hours entered"
REPAIRED = "Repaired by the upgrade"
WITHOUT_ENTRIES = {"times"}
CODED = [
    "ovens.Oven",
    "ovens.ProofTester",
    "specimens.Holder",
    "specimens.Material",
    "specimens.WireBatch",
]


def order_codes(apps: Any, schema_editor: Any) -> None:
    for label in CODED:
        records = apps.get_model(label).objects
        for pk, code in records.values_list("pk", "code"):
            records.filter(pk=pk).update(code_order=natural_key(code))


def mount_sets(apps: Any, schema_editor: Any) -> None:
    mounting = apps.get_model("studies", "Mounting")
    sets = apps.get_model("studies", "SpecimenSet").objects.filter(holder__isnull=False)
    mounting.objects.bulk_create(
        mounting(specimen_set_id=pk, holder_id=holder, first_position=1, first_place=1, count=size)
        for pk, holder, size in sets.values_list("pk", "holder", "size")
    )


def place_entries(apps: Any, schema_editor: Any) -> None:
    sets = apps.get_model("studies", "SpecimenSet").objects.filter(stays__isnull=False)
    for specimen_set in sets.distinct().select_related("study"):
        stays = list(specimen_set.stays.filter(cancelled=False).order_by("loaded_at", "id"))
        last_stays = {stay.cycle: stay for stay in stays}
        for entries in (specimen_set.cycles, specimen_set.measurements):
            for number, stay in last_stays.items():
                entries.filter(number=number).update(last_stay=stay)
        _mark(apps, specimen_set, stays, last_stays)
        if specimen_set.stopped_at is None:
            _repair(apps, specimen_set, stays)


def _mark(apps: Any, specimen_set: Any, stays: Any, last_stays: Any) -> None:
    history = apps.get_model("studies", "HistoricalStay").objects
    kind = specimen_set.study.kind
    for stay in (each for each in stays if each.unloaded_at):
        stay.unloading_inferred = history.filter(
            id=stay.pk, history_change_reason=INFERRED, unloaded_at=stay.unloaded_at
        ).exists()
        if stay is last_stays[stay.cycle] and kind in WITHOUT_ENTRIES:
            stay.ends_cycle = stay.cycle <= specimen_set.cycles_recorded
        elif stay is last_stays[stay.cycle] and kind == "destructive":
            stay.ends_cycle = stay is not stays[-1] and not stay.unloading_inferred
        stay.save(update_fields=["unloading_inferred", "ends_cycle"])


def _repair(apps: Any, specimen_set: Any, stays: Any) -> None:
    """Number the stays that no test has followed, and undo what struck-out entries left."""
    recorded = specimen_set.cycles_recorded
    open_cycles = {stay.cycle for stay in stays if stay.unloaded_at is None}
    if specimen_set.study.kind not in WITHOUT_ENTRIES:
        open_cycles = set()
    untested = [each for each in stays if each.cycle > recorded or each.cycle in open_cycles]
    cycle = recorded + 1
    for stay, following in zip_longest(untested, untested[1:]):
        before = stay.cycle, stay.unloaded_at
        stay.cycle = cycle
        cycle += stay.ends_cycle
        if stay.unloading_inferred and following:
            stay.unloaded_at = following.loaded_at
        elif stay.unloading_inferred:
            stay.unloading_inferred = False
            # If the set has moved since, only its technician can tell where it has been.
            if stay.oven_id == specimen_set.oven_id:
                stay.unloaded_at = None
        stay.save()
        if before != (stay.cycle, stay.unloaded_at):
            _note_repair(apps, stay)


def _note_repair(apps: Any, stay: Any) -> None:
    names = ["id", "specimen_set_id", "cycle", "oven_id", "loaded_at", "unloaded_at", "cancelled"]
    apps.get_model("studies", "HistoricalStay").objects.create(
        **{name: getattr(stay, name) for name in names},
        history_date=timezone.now(),
        history_type="~",
        history_change_reason=REPAIRED,
    )
    apps.get_model("studies", "StayLog").objects.filter(stay=stay).delete()


class Migration(migrations.Migration):
    dependencies = [
        ("measured", "0002_test_times"),
        ("proof", "0002_test_times"),
        ("studies", "0006_bench_timeline"),
    ]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (order_codes, mount_sets, place_entries)
    ]
