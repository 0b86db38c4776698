"""The reports of damaged specimens that wait for an engineer."""

from collections.abc import Iterator

from django.db.models import QuerySet

from ageing.studies.models import DamageReport, Study
from core.queries import precompiled
from endurance import Finding, Severity
from endurance.findings import Rule

UNDECIDED = Rule("damage_undecided", Severity.WARNING, "Damaged specimen awaits a decision")


def undecided() -> QuerySet[DamageReport]:
    reports = DamageReport.objects.filter(decision="", specimen__specimen_set__exclusion_reason="")
    return reports.select_related("specimen__specimen_set__study", "reported_by").prefetch_related(
        "specimen__specimen_set__mountings__holder"
    )


@precompiled
def _undecided_in(study_id: int) -> QuerySet[DamageReport]:
    reports = undecided().prefetch_related(None).select_related(None)
    return reports.filter(specimen__specimen_set__study=study_id).select_related("specimen")


def damage_findings(study: Study) -> Iterator[Finding]:
    for report in _undecided_in(study.pk):
        specimen_set = report.specimen.specimen_set
        yield UNDECIDED.finding(
            f"At {specimen_set}, {report.specimen} is reported as damaged, and still counts.",
            "Decide on Today whether it is withdrawn or kept.",
            specimen_set.temperature_c,
            parameters={"set": specimen_set.pk, "position": report.specimen.position},
        )
