"""A report's contents under the laboratory's letterhead, as a draft or as issued."""

from collections.abc import Iterator, Mapping

from django.conf import settings
from django.http import HttpResponse
from django.utils import formats, timezone

from core import clock, files
from presentation import blocks
from presentation.blocks import Section
from presentation.pdf.typeset import Cover, Letterhead, typeset
from reports.issuing import subjects
from reports.issuing.models import IssuedReport, Laboratory, Submission
from reports.issuing.outdated import is_outdated
from reports.issuing.subjects import Subject
from reports.records.contents import ReportContents

SCOPE = (
    "The results relate only to the items tested, as received. Reproduce this report only in full."
)


def current_pdf(subject: Subject, life: Mapping[str, float] | None = None) -> HttpResponse:
    """Return the issued report while it still describes the records, and otherwise a draft."""
    subject = subjects.report_subject(subject)
    if not life:
        issued = _latest_report(subject)
        if issued and not is_outdated(issued):
            return issued_pdf(issued)
    return draft_pdf(subjects.contents_of(subject, life))


def draft_pdf(contents: ReportContents, submission: Submission | None = None) -> HttpResponse:
    return files.inline_response(
        f"{contents.name}.pdf", typeset_report(contents, submission), "application/pdf"
    )


def issued_pdf(report: IssuedReport) -> HttpResponse:
    suffix = "-superseded" if report.superseded else ""
    name = f"report-{report.number}-revision-{report.revision}{suffix}.pdf"
    return files.inline_response(name, bytes(report.pdf), "application/pdf")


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
    contents: ReportContents, submission: Submission | None, report: IssuedReport | None = None
) -> bytes:
    cover = make_cover(
        title=contents.title,
        subtitle=contents.subtitle,
        source=contents.source,
        number=str(report or ""),
        marks=("NOT CONFORMING",) if submission and not submission.conforming else (),
    )
    sections = contents.sections
    if submission:
        sections = [
            *_opening_sections(submission, report),
            *sections,
            _authorisation_section(submission, report),
        ]
    return typeset(cover, contents.headline, sections, strict=bool(report))


def _latest_report(subject: Subject) -> IssuedReport | None:
    return IssuedReport.objects.about(**subjects.as_submission_field(subject)).first()


def _opening_sections(submission: Submission, report: IssuedReport | None) -> Iterator[Section]:
    facts = [("Customer", submission.customer)]
    if report:
        facts.append(("Issued", formats.date_format(timezone.localdate(report.issued_at))))
    if earlier := _latest_report(submission.subject):
        issued_on = formats.date_format(timezone.localdate(earlier.issued_at))
        facts += [
            ("Replaces", f"{earlier}, of {issued_on}, which no longer holds"),
            ("Its result was", earlier.result),
            ("What changed", submission.what_changed),
        ]
    yield Section(str(report or "Test report"), [blocks.facts(facts)])
    if not submission.conforming:
        lead = blocks.text("This test breaks rules of its method; the findings name them.")
        yield Section(
            "Not conforming", [lead, blocks.facts([("Why it is issued", submission.justification)])]
        )


def _authorisation_section(submission: Submission, report: IssuedReport | None) -> Section:
    authorised = (
        f"{report.authorised_by}, {clock.text(report.issued_at)}, by password"
        if report
        else "not yet"
    )
    facts = [
        ("Prepared by", f"{submission.submitted_by}, {clock.text(submission.submitted_at)}"),
        ("Authorised by", authorised),
    ]
    if report and report.authorised_by == submission.submitted_by:
        facts.append(("Second person", "None: this laboratory lets one engineer do both."))
    return Section("Authorisation", [blocks.facts(facts), blocks.text(SCOPE, minor=True)])
