"""Whether the records have changed since a report was issued on them.

Only stable keys and stored values are compared, and only those that the issuing version kept. So
neither rewording nor a new field, column or rule outdates a report.
"""

from django.db import transaction

from ageing.comparisons.results import NOT_AGED_TOGETHER
from ageing.studies.equipment_findings import EXCURSION, GAP, LAPSED
from endurance.changes.evaluate import NOT_CONCURRENT
from endurance.documents import Document
from endurance.voltage.rules import SWING, VOLTAGE_OFF
from reports.issuing import subjects
from reports.issuing.models import IssuedReport
from reports.records.contents import lock_studies

_FROM_OTHER_RECORDS = {
    rule.code
    for rule in (EXCURSION, GAP, LAPSED, NOT_AGED_TOGETHER, NOT_CONCURRENT, VOLTAGE_OFF, SWING)
}
"""The findings that rest on records which the report's data does not hold."""


@transaction.atomic
def is_outdated(report: IssuedReport) -> bool:
    subject = report.submission.subject
    then = report.submission.basis
    now = subjects.basis_of(subject)
    if subjects.is_same_basis(then, now):
        return False
    if then.get("modifications") != now.get("modifications"):
        return True
    if not subjects.related_records_unchanged(then, now):
        return True
    # A revision also rises for changes that leave the report alone, such as a later calibration.
    lock_studies(subjects.studies_of(subject))
    issued = report.data["studies"]
    current = subjects.data_of(subject)["studies"]
    return len(issued) != len(current) or not all(map(_is_same_study, issued, current))


def _is_same_study(then: Document, now: Document) -> bool:
    return (
        _is_same_test(then, now)
        and then["corrections"] == now["corrections"]
        and len(then["data"]) == len(now["data"])
        and all(map(subjects.values_unchanged, then["data"], now["data"]))
        and _has_same_findings(then["evaluation"], now["evaluation"])
    )


def _is_same_test(then: Document, now: Document) -> bool:
    if "test_parameters" in then:
        return subjects.values_unchanged(then["test_parameters"], now["test_parameters"])
    # Version 0.1.0 kept them only in words.
    return bool(then["about"] == now["about"])


def _has_same_findings(then: Document, now: Document) -> bool:
    issued = [each["code"] for each in then["findings"]]
    current = [each["code"] for each in now["findings"]]
    if then["program_version"] != now["program_version"]:
        # Another version may judge the same data by other rules, which changes no record.
        issued = [code for code in issued if code in _FROM_OTHER_RECORDS]
        current = [code for code in current if code in _FROM_OTHER_RECORDS]
    return issued == current
