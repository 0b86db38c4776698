"""The changes to records that a reader of their report must know about."""

from collections.abc import Iterable
from dataclasses import replace

from django.utils import formats, timezone

from ageing.studies.methods import Method
from ageing.studies.models import SpecimenSet, Stay, Study
from ageing.studies.timeline import first_result_at, study_timeline
from core import history
from core.corrections import without_harmless_fields
from core.history import Change
from endurance import Status
from endurance.deviations import NO_REASON, Outcome
from presentation import blocks
from presentation.blocks import Section
from reports.records.removed_readings import removed_readings


def corrections(study: Study) -> list[Change]:
    """List the changes that bear on the result since the study's first one, oldest first.

    A batch counts from the first set, which was made from it as it was then described.
    """
    timeline = [*study_timeline(study), *removed_readings(study)]
    first_set_at = min((each.at for each in timeline if each.model is SpecimenSet), default=None)
    batch = history.changes(type(study.item), subject=lambda row: "The batch", id=study.item.pk)
    changes = [
        change
        for since, candidates in ((first_result_at(study), timeline), (first_set_at, batch))
        for change in candidates
        if since and change.at >= since
    ]
    listed = (_as_correction(change, study.method) for change in changes)
    return history.newest_first(filter(None, listed))[::-1]


def result_before(study: Study, corrections: Iterable[Change]) -> Outcome | None:
    """Return the earliest finished result that one of the corrections came after, if any did."""
    stored = list(study.evaluations.defer("document").order_by("revision", "id"))
    # A study that is typed in set by set looks finished after each.
    least = min(study.profile.min_temperatures, study.sets.count())
    for correction in corrections:
        last = next((each for each in stored[::-1] if each.computed_at < correction.at), None)
        if last and last.status != Status.INCOMPLETE and len(last.finished_sets) >= least:
            return last.result.outcome
    return None


def corrections_with_reason(newest_first: Iterable[Change]) -> list[Change]:
    """List the corrections of a record whose service asks for a reason exactly when one is due."""
    edits = (without_harmless_fields(x) for x in newest_first if x.action == "changed" and x.reason)
    return [each for each in edits if each.fields][::-1]


def _as_correction(change: Change, method: Method) -> Change | None:
    """Return the part of a change that bears on the result, if any does."""
    if change.model is SpecimenSet and change.action != "changed":
        is_routine = change.action == "created" and not change.reason
        return None if is_routine else replace(change, fields=[])
    # A survivor that has lived on, or the time of a cycle that is still open, is merely updated.
    is_update = change.model in {Stay, *method.updated_models} and not change.reason
    if change.action != "changed" or is_update:
        return None
    # A destructive set's end point is extrapolated only once it is stopped.
    is_resumed = any(each.name == "stopped_at" and each.new is None for each in change.fields)
    bearing = (
        change if is_resumed and method.destroys_specimens else without_harmless_fields(change)
    )
    return bearing if bearing.fields else None


def correction_sections(changes: Iterable[Change]) -> list[Section]:
    rows = [
        [
            change.subject,
            _what(change),
            change.reason or NO_REASON,
            f"{change.by}, {formats.date_format(timezone.localtime(change.at))}",
        ]
        for change in changes
    ]
    columns = ["Entry", "Change", "Reason", "By"]
    return [Section("Corrections", [blocks.table(columns, rows)])] if rows else []


def _what(change: Change) -> str:
    names = {each.name: each for each in change.fields}
    for name, done, undone in (
        ("withdrawal_reason", "withdrawn", "reinstated"),
        ("exclusion_reason", "excluded", "included again"),
    ):
        if name in names:
            return done if names[name].new else undone
    listed = "\n".join(f"{each.label}: {each.old_text} → {each.new_text}" for each in change.fields)
    return listed or {"created": "added", "deleted": "removed"}[change.action]
