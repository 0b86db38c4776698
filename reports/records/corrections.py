"""The changes to a study's records that a reader of its report must know about."""

from collections.abc import Collection, Mapping
from datetime import datetime

from django.db.models import Model

from ageing.studies.methods import Method
from ageing.studies.models import Specimen, SpecimenSet, Stay, Study
from ageing.studies.services.sets import CONDITION_FIELDS
from ageing.studies.services.studies import CALCULATION_FIELDS
from ageing.studies.timeline import study_timeline
from core import history

# Moves and stops leave the result alone; withdrawals and exclusions have their own sections.
_RESULT_AFFECTING_FIELDS: dict[type[Model], Collection[str]] = {
    Study: CALCULATION_FIELDS,
    SpecimenSet: CONDITION_FIELDS,
    Specimen: (),
    Stay: (),
}


def corrections(study: Study) -> list[history.Change]:
    """List the corrections since the study's first recorded result, oldest first."""
    method = study.method
    timeline = study_timeline(study)
    affecting = {**_RESULT_AFFECTING_FIELDS, **method.result_affecting_fields}
    result_times = [change.at for change in timeline if change.model not in affecting]
    set_times = [change.at for change in timeline if change.model is SpecimenSet]
    batch_changes = history.changes(
        type(study.item), subject=lambda row: "The batch", id=study.item.pk
    )
    changes = _since_first(result_times, timeline) + _since_first(set_times, batch_changes)
    result = [change for change in changes if _is_correction(change, method, affecting)]
    return history.newest_first(result)[::-1]


def _since_first(times: list[datetime], changes: list[history.Change]) -> list[history.Change]:
    if not times:
        return []
    first = min(times)
    return [change for change in changes if change.at >= first]


def _is_correction(
    change: history.Change, method: Method, affecting: Mapping[type[Model], Collection[str]]
) -> bool:
    # A survivor that has lived on is an update, and no correction.
    is_update = change.model in method.updated_models and not change.reason
    if change.action != "changed" or is_update:
        return False
    changed = {field.name for field in change.fields}
    return bool(changed.intersection(affecting.get(change.model, changed)))
