"""Signal receivers that turn each write into its event."""

from collections.abc import Collection
from typing import Any

from django.db.models import Model

from accounts.models import User
from ageing.measured.models import Reading
from ageing.planning.models import Allocation
from ageing.studies.entries import Entry
from ageing.studies.models import Mounting, Specimen, SpecimenSet, StoredEvaluation, Study
from ageing.timed.models import Lifetime
from core import bulk
from reports.attention.models import RaisedFinding
from reports.feed.models import Event
from reports.issuing.models import IssuedReport, Submission, Withdrawal
from reports.record_kinds import ADMIN_ONLY, RECORD_KINDS, follow

# These are told of through the record that they are part of.
_PARTS = (Reading, Mounting, Allocation)
_ENTRY_VERBS = {"created": "recorded", "changed": "corrected"}


def on_evaluation_replaced(
    *, study: Study, new: StoredEvaluation, revision: int, **kwargs: Any
) -> None:
    if (new.pk, revision) != (study.evaluation_id, study.evaluated_revision):
        details = {"revision": revision, "status": new.status}
        Event.objects.create(
            type="study.evaluated", study=study, record_id=study.pk, details=details
        )


def on_record_written(
    *, record: Model, action: str, actor: User | None, changed: Collection[str], **kwargs: Any
) -> None:
    if event := _event(record, action, changed):
        event.by = actor
        event.save()


def on_records_created(*, example: Model, ids: list[int], actor: User, **kwargs: Any) -> None:
    if event := _event(example, "created", ()):
        shared = {name: getattr(event, name) for name in ("type", "study_id", "set_id")}
        bulk.insert(Event, ["record_id"], [(pk,) for pk in ids], shared | {"by": actor})


def _event(record: Model, action: str, changed: Collection[str]) -> Event | None:
    match record:
        case IssuedReport():
            return _report_event("report.issued", record)
        case Withdrawal():
            return _report_event("report.withdrawn", record.report)
        case Submission():
            event_type = f"submission.{_submission_verb(record, action)}"
            return Event(type=event_type, study=record.tested_study, record_id=record.pk)
        case RaisedFinding():
            return Event(
                type="finding.cleared" if record.cleared_at else "finding.raised",
                study_id=record.study_id,
                record_id=record.pk,
                details={name: getattr(record, name) for name in RaisedFinding.DESCRIBED_BY},
            )
    kind = RECORD_KINDS.get(type(record))
    if not kind or isinstance(record, (*_PARTS, *ADMIN_ONLY)):
        return None
    # A set's specimens go with it.
    if isinstance(record, Specimen) and action == "deleted":
        return None
    set_id = follow(record, f"{kind.specimen_set}.pk") if kind.specimen_set else None
    return Event(
        type=f"{kind.key}.{_verb(record, action, changed)}",
        study_id=kind.study_id(record),
        set_id=record.pk if isinstance(record, SpecimenSet) else set_id,
        record_id=record.pk,
    )


def _verb(record: Model, action: str, changed: Collection[str]) -> str:
    if isinstance(record, Study) and "archived_at" in changed:
        return "archived" if record.archived else "restored"
    if isinstance(record, Entry):
        return "struck_out" if record.struck_out else _ENTRY_VERBS[action]
    return "recorded" if isinstance(record, Lifetime) else action


def _submission_verb(submission: Submission, action: str) -> str:
    if submission.state == Submission.State.VOID or submission.found_void:
        return "voided"
    return "withdrawn" if submission.state == Submission.State.WITHDRAWN else action


def _report_event(event_type: str, report: IssuedReport) -> Event:
    return Event(
        type=event_type,
        study=report.submission.tested_study,
        record_id=report.pk,
        details={
            "number": report.number,
            "revision": report.revision,
            "replaces": report.replaces_id,
        },
    )
