from django import template

from reports.issuing.models import IssuedReport
from reports.issuing.subjects import Subject, as_submission_field, report_subject

register = template.Library()


@register.simple_tag
def issued_reports(subject: Subject) -> list[IssuedReport]:
    """Fetch the subject's reports that no revision has replaced."""
    field = as_submission_field(report_subject(subject))
    reports = IssuedReport.objects.about(**field).filter(replaced_by=None)
    # Most subjects have none, and the query for a report's state is slow to build.
    return list(reports.listed()) if reports.exists() else []
