"""The changes to a study's records that a reader of its report must know about."""

from datetime import datetime

from ageing.changes.services.systems import LINE_FIELDS
from ageing.studies.models import Study
from ageing.studies.services.sets import CONDITION_FIELDS
from ageing.studies.services.studies import CALCULATION_FIELDS
from ageing.studies.timeline import study_timeline
from core import history

# Moves and stops leave the result alone; withdrawals and exclusions have their own sections.
_BEARING_FIELDS = {
    "study": CALCULATION_FIELDS,
    "set": CONDITION_FIELDS,
    "change": {"limit_k"},
    "modification": set(),
    "insulation system": LINE_FIELDS | {"index_c"},
    "specimen": set(),
    "stay": set(),
}


def corrections(study: Study) -> list[history.Change]:
    """Oldest first, from the study's first recorded result on."""
    timeline = study_timeline(study)
    results = [change.at for change in timeline if change.record not in _BEARING_FIELDS]
    sets = [change.at for change in timeline if change.record == "set"]
    batch = history.changes(type(study.item), subject=lambda row: "The batch", id=study.item.pk)
    found = [change for change in timeline if results and _bears(change, since=min(results))]
    found += [change for change in batch if sets and _bears(change, since=min(sets))]
    return history.newest_first(found)[::-1]


def _bears(change: history.Change, *, since: datetime) -> bool:
    names = {field.name for field in change.fields}
    bearing = names & _BEARING_FIELDS.get(change.record, names)
    # A survivor that has lived on is news, and no correction.
    is_news = change.record in {"lifetime", "schedule"} and not change.reason
    return change.action == "changed" and not is_news and change.at >= since and bool(bearing)
