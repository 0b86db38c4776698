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
    if _lists_findings(record.submission):
        findings = RaisedFinding.objects.filter(study=record.submission.tested_study)
        findings.standing().update(settled=True)
        findings.update_asking()


def on_study_written(*, record: Study, changed: Collection[str], **kwargs: Any) -> None:
    if "archived_at" in changed:
        RaisedFinding.objects.filter(study=record).update_asking()


def on_report_withdrawn(*, record: Withdrawal, **kwargs: Any) -> None:
    """Let the findings ask again that no standing report was issued with."""
    submission = record.report.submission
    if not ((study := submission.tested_study) and _lists_findings(submission)):
        return
    standing = IssuedReport.objects.current().filter(
        submission__in=Submission.objects.testing(study)
    )
    issued_at = [each.issued_at for each in standing.listed() if _lists_findings(each.submission)]
    findings = RaisedFinding.objects.filter(study=study)
    (findings.filter(raised_at__gt=max(issued_at)) if issued_at else findings).update(settled=False)
    findings.update_asking()


def _lists_findings(submission: Submission) -> bool:
    return not (submission.comparison_id or (submission.change and submission.change.comparison_id))
