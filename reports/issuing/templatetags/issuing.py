from django import template

from reports.issuing.models import IssuedReport, Submission
from reports.issuing.subjects import Subject, as_submission_field, report_subject

register = template.Library()


@register.simple_tag
def issued_reports(subject: Subject) -> list[IssuedReport]:
    """Fetch the subject's reports that no revision has replaced."""
    field = as_submission_field(report_subject(subject))
    # A running study was never submitted, and the query for a report's state is slow to build.
    if not Submission.objects.filter(**field).exists():
        return []
    return list(IssuedReport.objects.about(**field).filter(replaced_by=None))
