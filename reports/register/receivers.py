"""Signal receivers that keep each study's register entry in step with its records."""

from collections.abc import Callable, Collection
from typing import Any

from django.db.models import Model

from ageing.families.models import Membership
from ageing.studies.models import Study
from core import audit
from endurance.protocols import AnyEvaluation
from reports.issuing.models import Submission, Withdrawal
from reports.register import entries
from specimens.models import Holder


def on_evaluation_replaced(
    *, study: Study, revision: int, evaluation: AnyEvaluation, **kwargs: Any
) -> None:
    entries.write_entry(study, evaluation, revision=revision)


def on_study_written(
    *, record: Study, action: str, changed: Collection[str], **kwargs: Any
) -> None:
    if action == "created":
        entries.add_entry(record)
    elif "archived_at" in changed:
        _rewrite(record)


def on_submission_written(*, record: Submission, **kwargs: Any) -> None:
    _rewrite(record.tested_study)


def on_withdrawal_written(*, record: Withdrawal, **kwargs: Any) -> None:
    _rewrite(record.report.submission.tested_study)


def on_membership_written(*, record: Membership, **kwargs: Any) -> None:
    """Let the studies whose records have no dates follow the day that their family gives them."""
    entries.rewrite_later(Study.objects.filter(wire_batch=record.wire_batch_id))


def on_holder_written(*, record: Holder, changed: Collection[str], **kwargs: Any) -> None:
    if "code" in changed:
        entries.rewrite_later(Study.objects.filter(sets__mountings__holder=record).distinct())


def _rewrite(study: Study | None) -> None:
    if study:
        entries.rewrite_entry(audit.lock(Study, study.pk))


ON_RECORD_WRITTEN: dict[type[Model], Callable[..., None]] = {
    Study: on_study_written,
    Submission: on_submission_written,
    Withdrawal: on_withdrawal_written,
    Holder: on_holder_written,
    Membership: on_membership_written,
}
