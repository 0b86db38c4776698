from collections.abc import Mapping, Sequence

from django.conf import settings
from django.http import HttpResponse
from django.utils import formats, timezone
from django.utils.http import content_disposition_header

from ageing.changes.models import SystemChange
from ageing.comparisons.models import Comparison
from ageing.studies.models import Study
from reports.pdf.typeset import Cover, typeset
from reports.records import contents


def study_pdf(study: Study, life: Mapping[str, float] | None = None) -> HttpResponse:
    return _draft(contents.study_contents(study, life))


def comparison_pdf(comparison: Comparison) -> HttpResponse:
    return _draft(contents.comparison_contents(comparison))


def change_pdf(change: SystemChange) -> HttpResponse:
    return _draft(contents.change_contents(change))


def overlay_pdf(studies: Sequence[Study]) -> HttpResponse:
    return _draft(contents.overlay_contents(studies))


def _draft(report: contents.Contents) -> HttpResponse:
    today = formats.date_format(timezone.localdate())
    cover = Cover(
        title=report.title,
        subtitle=report.subtitle,
        source=report.source,
        date=today,
        simulated=settings.DEMO,
    )
    disposition = content_disposition_header(False, f"{report.name}.pdf") or ""
    return HttpResponse(
        typeset(cover, report.headline, report.sections),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition, "Cache-Control": "private, no-store"},
    )
