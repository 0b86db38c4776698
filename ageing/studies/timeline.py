"""The history of a study or a set, across all the records that belong to it."""

from collections.abc import Callable, Sequence
from datetime import datetime
from functools import partial, reduce
from operator import or_
from typing import Any

from django.db.models import Exists, F, Min, OuterRef, Q, QuerySet, Subquery
from django.db.models.lookups import Exact, IsNull

from ageing.studies.loading import sets_of
from ageing.studies.models import (
    DamageReport,
    Follower,
    Mounting,
    Specimen,
    SpecimenSet,
    Stay,
    Study,
)
from ageing.studies.models.sets import set_name
from core.timeline import Timeline, without_creations

EXTRA_TIMELINE_SOURCES: dict[str, Callable[[Study], Timeline]] = {}
"""Further sources of a study's history, which apps in higher layers add."""


def full_timeline(study: Study) -> Timeline:
    batch = Timeline.of(type(study.item), subject=lambda row: "The batch", id=study.item.pk)
    followers = Timeline.of(Follower, subject=lambda row: "A follower", study=study)
    others = (source(study) for source in EXTRA_TIMELINE_SOURCES.values())
    return sum(others, study_timeline(study) + batch + followers)


def study_timeline(study: Study) -> Timeline:
    return (
        _observation_changes(study, [each.pk for each in sets_of(study)])
        + study.method.study_changes(study)
        + Timeline.of(SpecimenSet, subject=_set_name, study=study)
        + Timeline.of(Study, subject=lambda row: "The study", id=study.pk)
    )


def first_result_at(study: Study) -> datetime | None:
    """Return when the study's first cycle, measurement or time was recorded."""
    method = study.method
    observed = method.changes([each.pk for each in sets_of(study)])
    first: datetime | None = observed.rows_of(method.observation_models[0]).aggregate(
        at=Min("history_date")
    )["at"]
    return first


def set_timeline(specimen_set: SpecimenSet) -> Timeline:
    own = Timeline.of(SpecimenSet, subject=_set_name, id=specimen_set.pk)
    return _observation_changes(specimen_set.study, [specimen_set.pk]) + own


def _observation_changes(study: Study, set_ids: Sequence[int]) -> Timeline:
    of_sets = partial(Timeline.of, specimen_set__in=set_ids)
    damage = Timeline.of(
        DamageReport,
        subject=_report_name,
        related=["specimen__specimen_set"],
        specimen__specimen_set__in=set_ids,
    )
    return (
        # The creation of a set already says how many specimens it has.
        of_sets(Specimen, subject=_specimen_name, only=without_creations)
        + of_sets(Stay, subject=_stay_name, only=_corrected_stays)
        + of_sets(Mounting, subject=_mounting_name, only=_further_holders)
        + damage
        + study.method.changes(set_ids)
    )


def _corrected_stays(rows: QuerySet[Any]) -> QuerySet[Any]:
    """Leave out plain loading and unloading, which stand on the set's page."""
    corrects = _replaces_a_value(Stay, ("oven", "loaded_at", "unloaded_at", "cancelled"))
    return rows.filter(corrects, history_type="~")


def _further_holders(rows: QuerySet[Any]) -> QuerySet[Any]:
    """Leave out the first holder, which the set's own history names."""
    return rows.filter(history_type="+", first_position__gt=1)


def _replaces_a_value(model: Any, names: tuple[str, ...]) -> Exists:
    """Match the history rows that change one of these fields from a value that it had."""
    rows = model.history.model.objects.order_by()
    before = rows.filter(id=OuterRef(OuterRef("id")), pk__lt=OuterRef(OuterRef("pk")))
    differences = (
        Q(**{f"{name}__isnull": False})
        & (~Q(Exact(F(name), OuterRef(name))) | Q(IsNull(OuterRef(name), True)))
        for name in names
    )
    previous = rows.filter(pk=Subquery(before.order_by("-pk").values("pk")[:1]))
    return Exists(previous.filter(reduce(or_, differences)))


def _set_name(row: Any) -> str:
    return f"The {set_name(row)} set"


def _stay_name(row: Any) -> str:
    return f"The times of cycle {row.cycle} at {row.specimen_set}"


def _mounting_name(row: Any) -> str:
    return f"A further holder of the {row.specimen_set} set"


def _report_name(row: Any) -> str:
    return f"The report of damage to {row.specimen} at {row.specimen.specimen_set}"


def _specimen_name(row: Any) -> str:
    return f"Specimen {row.position} at {row.specimen_set}"
