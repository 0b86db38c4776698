"""A stored study's report: the evaluation, and what only the laboratory's records know."""

from collections.abc import Iterator, Sequence

from django.conf import settings
from django.db import transaction
from django.http import HttpResponse
from django.utils import formats, timezone
from django.utils.http import content_disposition_header

from accounts import audit
from ageing.studies.evaluations import latest_document
from ageing.studies.methods import method_of
from ageing.studies.models import Specimen, SpecimenSet, Study
from endurance.wording import count, hours, number
from reports.corrections import corrections
from reports.pdf import blocks
from reports.pdf.wire import Particulars, wire_report
from specimens.models import Shape, TwistSpecification, WireBatch


def report_response(study: Study) -> HttpResponse:
    disposition = content_disposition_header(False, f"study-{study.pk}-report.pdf") or ""
    return HttpResponse(
        study_report(study),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition, "Cache-Control": "private, no-store"},
    )


def study_report(study: Study) -> bytes:
    # Under the lock, so that the result and the records beside it are of one revision.
    with transaction.atomic():
        study = audit.lock(Study, study.pk)
        particulars = _particulars(study)
        calculate = method_of(study).prepare(study) if study.stale else None
    document = calculate().as_document() if calculate else latest_document(study)
    return wire_report(document, particulars)


def _particulars(study: Study) -> Particulars:
    sets = list(study.sets.select_related("oven", "holder", "specification"))
    return Particulars(
        title=study.title,
        source=f"Study {study.pk}, revision {study.revision}",
        date=formats.date_format(timezone.localdate()),
        simulated=settings.DEMO,
        item=_item(study.wire_batch),
        conditions=list(_conditions(sets)),
        records=[*_withdrawals(study), *_corrections(study)],
    )


def _item(batch: WireBatch) -> list[tuple[str, str]]:
    unvarnished = not batch.varnish and not batch.varnishing_process
    facts = [
        ("Batch", batch.code),
        ("Maker", batch.maker),
        ("Customer", batch.customer),
        ("Enamel", batch.enamel),
        ("Grade", batch.grade),
        ("Conductor", batch.get_conductor_display()),
        ("Shape", "" if batch.shape == Shape.ROUND else batch.get_shape_display()),
        ("Nominal diameter", f"{number(batch.nominal_diameter_mm, 5)} mm"),
        ("Increase in diameter", f"{number(batch.diameter_increase_mm, 5)} mm"),
        ("Sold as class", str(batch.thermal_class or "")),
        ("Varnish", batch.varnish or ("none" if unvarnished else "not stated")),
        (
            "Varnishing process",
            batch.varnishing_process or ("none" if unvarnished else "not stated"),
        ),
        ("Notes", batch.notes),
    ]
    return [(label, value) for label, value in facts if value]


def _conditions(sets: Sequence[SpecimenSet]) -> Iterator[blocks.Block]:
    if not sets:
        return
    yield blocks.table(
        ["Set", "Planned cycle", "Oven", "Holder", "Twist", "Proof voltage"],
        [
            [
                str(each),
                hours(each.cycle_h),
                str(each.oven or "–"),
                str(each.holder or "–"),
                *_specification(each.specification),
            ]
            for each in sets
        ],
    )
    from_tables = all(
        each.specification.twist_from_table and each.specification.voltage_from_table
        for each in sets
    )
    yield blocks.text(
        "Twist and proof voltage came from Tables I and III, for the batch as it was described "
        "when each set was made."
        if from_tables
        else "* Entered by the laboratory, and not taken from Table I or III."
    )


def _specification(made: TwistSpecification) -> list[str]:
    twist = f"{count(made.twists, 'twist')} at {number(made.force_n)} N"
    return [
        twist + ("" if made.twist_from_table else " *"),
        f"{made.proof_voltage_v} V" + ("" if made.voltage_from_table else " *"),
    ]


def _withdrawals(study: Study) -> list[blocks.Block]:
    withdrawn = Specimen.objects.filter(specimen_set__study=study).exclude(withdrawal_reason="")
    rows = [
        [str(s.specimen_set), str(s.position), str(s.withdrawn_after_cycle), s.withdrawal_reason]
        for s in withdrawn.select_related("specimen_set")
    ]
    columns = ["Set", "Specimen", "After cycle", "Reason"]
    return blocks.section("Withdrawn specimens", blocks.table(columns, rows)) if rows else []


def _corrections(study: Study) -> list[blocks.Block]:
    rows = [
        [
            change.subject,
            "\n".join(f"{f.label}: {f.old_text} → {f.new_text}" for f in change.fields),
            change.reason or "none given",
            f"{change.by}, {formats.date_format(timezone.localtime(change.at))}",
        ]
        for change in corrections(study)
    ]
    columns = ["Entry", "Change", "Reason", "By"]
    return blocks.section("Corrections", blocks.table(columns, rows)) if rows else []
