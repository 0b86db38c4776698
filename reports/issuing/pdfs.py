"""A report's contents under the laboratory's letterhead, as a draft or as issued."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime

from django.conf import settings
from django.http import Http404, HttpResponse
from django.utils import formats, timezone

from core import clock, files
from endurance.wording import count
from presentation import blocks
from presentation.blocks import Section
from presentation.pdf.typeset import Cover, Letterhead, typeset
from presentation.summary import Facts
from reports.issuing import subjects
from reports.issuing.models import IssuedReport, Laboratory, Submission
from reports.issuing.outdated import is_outdated
from reports.issuing.subjects import Subject
from reports.records.contents import ReportContents

SCOPE = (
    "The results relate only to the items tested, as received. The certificate may be passed on "
    "without its annex; otherwise reproduce this report only in full."
)


def current_pdf(subject: Subject, life: Mapping[str, float] | None = None) -> HttpResponse:
    """Return the latest issued report while it still describes the records, or else a draft."""
    subject = subjects.report_subject(subject)
    if not life:
        reports = IssuedReport.objects.about(**subjects.as_submission_field(subject))
        issued = reports.current().first()
        if issued and not is_outdated(issued):
            return issued_pdf(issued)
    return draft_pdf(subjects.contents_of(subject, life))


def draft_pdf(contents: ReportContents, submission: Submission | None = None) -> HttpResponse:
    return files.inline_response(
        f"{contents.name}.pdf", typeset_report(contents, submission), "application/pdf"
    )


def issued_pdf(report: IssuedReport) -> HttpResponse:
    return _issued_file("report", report, bytes(report.pdf))


def certificate_pdf(report: IssuedReport) -> HttpResponse:
    if not report.certificate_sha256:
        raise Http404("This report was issued before reports had a certificate.")
    return _issued_file("certificate", report, bytes(report.certificate))


def withdrawal_notice(report: IssuedReport) -> HttpResponse:
    if not report.withdrawn:
        raise Http404("This report has not been withdrawn.")
    name = f"withdrawal-{report.number}-revision-{report.revision}.pdf"
    return files.inline_response(name, typeset_notice(report), "application/pdf")


def typeset_notice(report: IssuedReport, *, strict: bool = False) -> bytes:
    """Typeset the letter that tells the customer to stop using a withdrawn report."""
    withdrawal = report.withdrawal
    facts = [
        *_customer_facts(report.submission),
        ("Report", f"{report.number}, revision {report.revision}, of {_day(report.issued_at)}"),
        ("Title", report.title),
        ("Its result was", report.result),
        ("Reason for withdrawal", withdrawal.reason),
        ("Withdrawn by", f"{withdrawal.withdrawer_name}, {_day(withdrawal.withdrawn_at)}"),
    ]
    request = (
        "The laboratory has withdrawn the report below, and its certificate with it. Do not rely "
        "on either or pass it on, and please tell anyone who has had a copy from you."
    )
    cover = make_cover(
        title="Notice of withdrawal",
        subtitle=str(report),
        source=str(report),
        number="NOTICE OF WITHDRAWAL",
    )
    section = Section("This report no longer holds", [blocks.text(request), blocks.facts(facts)])
    return typeset(
        replace(cover, date=_day(withdrawal.withdrawn_at)), None, [section], strict=strict
    )


def _issued_file(kind: str, report: IssuedReport, content: bytes) -> HttpResponse:
    suffix = "-withdrawn" if report.withdrawn else "-superseded" if report.superseded else ""
    name = f"{kind}-{report.number}-revision-{report.revision}{suffix}.pdf"
    return files.inline_response(name, content, "application/pdf")


def make_cover(
    *, title: str, subtitle: str, source: str, number: str = "", marks: tuple[str, ...] = ()
) -> Cover:
    laboratory = Laboratory.get()
    letterhead = Letterhead(
        name=laboratory.name, address=laboratory.address, logo=bytes(laboratory.logo)
    )
    return Cover(
        title=title,
        subtitle=subtitle,
        source=source,
        date=formats.date_format(clock.today()),
        simulated=settings.DEMO,
        letterhead=letterhead if laboratory.name else None,
        number=number,
        marks=marks,
    )


def typeset_report(
    contents: ReportContents,
    submission: Submission | None,
    report: IssuedReport | None = None,
    *,
    with_annex: bool = True,
) -> bytes:
    cover = make_cover(
        title=contents.title,
        subtitle=contents.subtitle,
        source=contents.source,
        number=str(report or ""),
        marks=("NOT CONFORMING",) if submission and not submission.conforming else (),
    )
    if contents.certificate is None:
        return typeset(cover, contents.headline, contents.sections)
    certificate, annex = contents.certificate.taking_graph(contents.sections)
    if submission:
        issued = [("Issued", _day(report.issued_at))] if report else []
        received_on = submission.received_on
        received = [("Item received", formats.date_format(received_on))] if received_on else []
        certificate = replace(
            certificate,
            facts=[*_customer_facts(submission), *certificate.facts, *received, *issued],
            statements=[*certificate.statements, *_submission_statements(submission)],
            signatures=_signatures(submission, report),
            notes=list(_notes(submission, report)),
        )
    sections = annex if with_annex else []
    return typeset(cover, contents.headline, sections, certificate=certificate, strict=bool(report))


def _day(moment: datetime) -> str:
    return formats.date_format(timezone.localdate(moment))


def _customer_facts(submission: Submission) -> Facts:
    facts = [
        ("Customer", ", ".join(filter(None, map(str.strip, submission.customer.splitlines())))),
        ("Order number", submission.order_number),
    ]
    return [(label, value) for label, value in facts if value]


def _submission_statements(submission: Submission) -> Iterator[tuple[str, str]]:
    if not submission.conforming:
        lead = "This test breaks rules of its method. It is issued because:"
        yield "Not conforming", f"{lead} {submission.justification}"
    if earlier := submission.replaces:
        yield (
            "Replaces",
            f"{earlier}, of {_day(earlier.issued_at)}, which no longer holds. "
            f"Its result was “{earlier.result}”.",
        )
        yield "What changed", submission.what_changed
    if submission.remarks:
        yield "Remarks", submission.remarks


def _signatures(submission: Submission, report: IssuedReport | None) -> Facts:
    authorised = "not yet"
    if report:
        signer = ", ".join(filter(None, [report.signer_name, report.signer_function]))
        authorised = f"{signer}, {clock.text(report.issued_at)}, by password"
    return [
        ("Prepared by", f"{submission.submitted_by}, {clock.text(submission.submitted_at)}"),
        ("Authorised by", authorised),
    ]


def _notes(submission: Submission, report: IssuedReport | None) -> Iterator[str]:
    if corrections := len(subjects.corrections_of(submission.subject)):
        yield f"The annex lists {count(corrections, 'correction')} of the records."
    if report and report.authorised_by == submission.submitted_by:
        yield "No second person approved this: the laboratory lets one engineer do both."
    yield SCOPE
