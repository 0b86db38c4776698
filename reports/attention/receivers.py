from collections.abc import Collection
from typing import Any

from ageing.studies.models import Study
from endurance.protocols import AnyEvaluation
from reports.attention import notifications
from reports.attention.findings import follow_findings
from reports.attention.models import RaisedFinding
from reports.issuing.models import IssuedReport, Submission, Withdrawal


def on_evaluation_replaced(*, study: Study, evaluation: AnyEvaluation, **kwargs: Any) -> None:
    if raised := follow_findings(study, evaluation):
        notifications.tell_of_findings(study, raised)


def on_submission_written(*, record: Submission, action: str, **kwargs: Any) -> None:
    if action == "created":
        notifications.tell_of_submission(record)


def on_report_issued(*, record: IssuedReport, **kwargs: Any) -> None:
    """Settle the study's findings, since whoever signed the report has seen them."""
    submission = record.submission
    if not (submission.comparison_id or (submission.change and submission.change.comparison_id)):
        RaisedFinding.objects.standing().filter(study=submission.tested_study).update(
            settled=True, asks=False
        )


def on_study_written(*, record: Study, changed: Collection[str], **kwargs: Any) -> None:
    if "archived_at" in changed:
        RaisedFinding.objects.filter(study=record).update_asking()


def on_report_withdrawn(*, record: Withdrawal, **kwargs: Any) -> None:
    findings = RaisedFinding.objects.filter(study=record.report.submission.tested_study)
    findings.update(settled=False)
    findings.update_asking()
