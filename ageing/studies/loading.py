"""The records that several parts of an evaluation need, each read once.

What these return is shared within a snapshot, so nobody may change it.
"""

from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import TYPE_CHECKING, Any

from django.db.models import QuerySet

from ageing.studies.entries import TEST_TIME
from ageing.studies.models import SpecimenSet, Stay, Study
from ageing.studies.oven_time import OvenTime
from core.queries import precompiled
from core.snapshots import once_per_snapshot

if TYPE_CHECKING:
    from ageing.studies.methods import Method


@once_per_snapshot
def sets_of(study: Study) -> list[SpecimenSet]:
    sets = _sets(study.pk)
    for each in sets:
        each.study = study
    return sets


@once_per_snapshot
def oven_times_of(study: Study) -> list[OvenTime]:
    """Return each set's stays, with their ovens and the summaries of their logs."""
    return OvenTime.of_stays(sets_of(study), _of_their_sets(study, _stays(study.pk)))


@once_per_snapshot
def entries_of(study: Study) -> list[Any]:
    """Return the cycles or measurements that stand, in the order of their sets and numbers."""
    return _of_their_sets(study, _entry_reader(study.method)(study.pk))


def entry_times_of(study: Study) -> list[tuple[datetime, datetime]]:
    """List when each entry was recorded, and when it was tested."""
    return _entry_reader(study.method, "recorded_at", TEST_TIME)(study.pk)


def _of_their_sets(study: Study, records: list[Any]) -> list[Any]:
    sets = {each.pk: each for each in sets_of(study)}
    for each in records:
        each.specimen_set = sets[each.specimen_set_id]
    return records


@precompiled
def _sets(study_id: int) -> QuerySet[SpecimenSet]:
    return SpecimenSet.objects.filter(study=study_id).select_related("specification")


@precompiled
def _stays(study_id: int) -> QuerySet[Stay]:
    stays = Stay.objects.filter(specimen_set__study=study_id, cancelled=False)
    return stays.select_related("oven", "log")


@cache
def _entry_reader(method: "Method", *columns: Any) -> Callable[[int], list[Any]]:
    entries = method.entries()
    if not isinstance(entries, QuerySet):
        return lambda study_id: []
    entries = entries.select_related(None)
    rows = entries.values_list(*columns) if columns else entries.select_related("oven", "tester")
    return precompiled(lambda study_id: rows.filter(specimen_set__study=study_id))
