"""The history of a study or a set, across all the records that belong to it."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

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
from core.history import Change, changes, newest_first

EXTRA_TIMELINE_SOURCES: dict[str, Callable[[Study], list[Change]]] = {}
"""Further sources of a study's history, which apps in higher layers add."""


def full_timeline(study: Study) -> list[Change]:
    batch = changes(type(study.item), subject=lambda row: "The batch", id=study.item.pk)
    others = (change for source in EXTRA_TIMELINE_SOURCES.values() for change in source(study))
    followers = changes(Follower, subject=lambda row: "A follower", study=study)
    return newest_first([*study_timeline(study), *batch, *followers, *others])


def study_timeline(study: Study) -> list[Change]:
    return newest_first(
        [
            *_observation_changes(study, list(study.sets.values_list("pk", flat=True))),
            *study.method.study_changes(study),
            *changes(SpecimenSet, subject=_set_name, study=study),
            *changes(Study, subject=lambda row: "The study", id=study.pk),
        ]
    )


def first_result_at(study: Study) -> datetime | None:
    """Return when the study's first cycle, measurement or time was recorded."""
    method = study.method
    observed = method.changes(list(study.sets.values_list("pk", flat=True)))
    return min((x.at for x in observed if x.model is method.observation_models[0]), default=None)


def set_timeline(specimen_set: SpecimenSet) -> list[Change]:
    return newest_first(
        [
            *_observation_changes(specimen_set.study, [specimen_set.pk]),
            *changes(SpecimenSet, subject=_set_name, id=specimen_set.pk),
        ]
    )


def _observation_changes(study: Study, set_ids: Sequence[int]) -> list[Change]:
    specimens = changes(Specimen, subject=_specimen_name, specimen_set__in=set_ids)
    # The creation of a set already says how many specimens it has.
    withdrawals = [change for change in specimens if change.action != "created"]
    # Plain loading and unloading stand on the set's page.
    stays = changes(Stay, subject=_stay_name, specimen_set__in=set_ids)
    corrected = [
        change
        for change in stays
        if change.action == "changed"
        and any(field.old is not None and field.name != "cycle" for field in change.fields)
    ]
    mountings = changes(Mounting, subject=_mounting_name, specimen_set__in=set_ids)
    # A set's own history names its first holder.
    further = [
        change
        for change in mountings
        if not any(x.name == "first_position" and x.new == 1 for x in change.fields)
        and change.action == "created"
    ]
    damage = changes(
        DamageReport,
        subject=_report_name,
        related=["specimen__specimen_set"],
        specimen__specimen_set__in=set_ids,
    )
    return [*withdrawals, *corrected, *further, *damage, *study.method.changes(set_ids)]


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
