from collections.abc import Iterable, Mapping, Sequence

from django.conf import settings
from django.db import transaction
from django.http import HttpResponse
from django.utils import formats, timezone
from django.utils.http import content_disposition_header

from accounts import audit
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import CHECKED, result_of
from ageing.studies.evaluations import current_document
from ageing.studies.models import Study
from endurance import lives_at
from endurance.documents import Document
from endurance.wording import number
from reports import blocks, summary
from reports.blocks import Section
from reports.overview import ti_history
from reports.pdf.typeset import Cover, typeset
from reports.records.particulars import item_facts, record_sections
from reports.sections import comparison as compared
from reports.sections.contents import subtitle, summary_sections
from reports.sections.result import ageing_sections, data_sections


def study_pdf(study: Study, life: Mapping[str, float] | None = None) -> HttpResponse:
    """`life` holds a `temperature_c` and `percentile` to add the life for."""
    # Under the lock, so that the result and the records beside it are of one revision.
    with transaction.atomic():
        study = audit.lock(Study, study.pk)
        document, records = current_document(study), list(record_sections(study))
        item = Section(
            "Wire and varnish" if study.wire_batch else "Material and test",
            [blocks.facts(item_facts(study))],
        )
    lives = lives_at(document, **life) if life else None
    return _response(
        f"study-{study.pk}-report.pdf",
        _cover(study.title, subtitle(document), f"Study {study.pk}, revision {study.revision}"),
        summary.headline(document),
        [
            item,
            *summary_sections(
                document, quantity=study.quantity, lives=lives, history=ti_history(study)
            ),
            *records,
            *data_sections(document),
        ],
    )


def comparison_pdf(comparison: Comparison) -> HttpResponse:
    studies = {"Candidate": comparison.candidate, "Reference": comparison.reference}
    documents = [current_document(study) for study in studies.values()]
    result = result_of(comparison, documents).as_document()
    original = [("Original TI", number(comparison.reference_ti))]
    original += [
        (
            "Original HIC",
            number(comparison.reference_hic) if comparison.reference_hic else "not stated",
        )
    ]
    sections = list(compared.rti_sections(result, *documents))
    sections.append(Section("Conditions checked", [blocks.text(CHECKED)]))
    if comparison.notes:
        sections.append(Section("Notes", [blocks.text(comparison.notes)]))
    for (role, study), document in zip(studies.items(), documents, strict=True):
        facts = [*item_facts(study), *(original if role == "Reference" else [])]
        sections += _one_side(role, study, document, facts)
    revisions = " and ".join(f"{study.pk}, revision {study.revision}" for study in studies.values())
    return _response(
        f"comparison-{comparison.pk}-report.pdf",
        _cover(
            comparison.title,
            "Relative temperature index, calculated by IEC 216-1:1987 (IEC 60216-1)",
            f"Studies {revisions}",
        ),
        compared.rti_headline(result),
        sections,
    )


def _one_side(role: str, study: Study, document: Document, facts: summary.Facts) -> list[Section]:
    sets = blocks.table(*summary.set_table(document), figures=range(5))
    details = [
        *ageing_sections(document, study.quantity),
        *record_sections(study),
        *data_sections(document),
    ]
    return [
        Section(
            f"{role}: {study}", [blocks.facts([*facts, ("Line", summary.equation(document))]), sets]
        ),
        *(Section(f"{role}: {each.title.lower()}", each.blocks) for each in details),
    ]


def overlay_pdf(studies: Sequence[Study]) -> HttpResponse:
    source = f"Studies {', '.join(str(study.pk) for study in studies)}"
    sections = compared.overlay_sections(
        [(study.title, current_document(study)) for study in studies]
    )
    return _response(
        "overlay.pdf", _cover("Overlay of studies", "Thermal endurance", source), None, sections
    )


def _cover(title: str, subtitle: str, source: str) -> Cover:
    today = formats.date_format(timezone.localdate())
    return Cover(title=title, subtitle=subtitle, source=source, date=today, simulated=settings.DEMO)


def _response(
    name: str, cover: Cover, headline: summary.Headline | None, sections: Iterable[Section]
) -> HttpResponse:
    disposition = content_disposition_header(False, name) or ""
    return HttpResponse(
        typeset(cover, headline, sections),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition, "Cache-Control": "private, no-store"},
    )
