import hashlib
import io
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from accounts.models import User
from core import audit, clock
from core.files import open_image, read_upload
from endurance import Status, __version__
from presentation.pdf.typeset import NoFontError
from reports.issuing import pdfs, subjects
from reports.issuing.models import IssuedReport, Laboratory, Submission
from reports.issuing.recheck import reported_figures
from reports.issuing.subjects import Subject
from reports.records.contents import ReportContents, lock_studies

State = Submission.State
MAX_LOGO_BYTES = 5_000_000
MAX_PDF_BYTES = 50_000_000
LOGO_PIXELS = (700, 280)


@transaction.atomic
def update_laboratory(
    *,
    actor: User,
    logo: "UploadedFile[bytes] | None" = None,
    remove_logo: bool = False,
    **values: Any,
) -> Laboratory:
    laboratory = Laboratory.get()
    reason = ""
    if logo:
        values["logo"] = _as_png(logo)
        reason = "New logo"
    elif remove_logo:
        values["logo"] = b""
        reason = "Logo removed"
    audit.change(laboratory, values, actor=actor, reason=reason)
    return laboratory


def _as_png(logo: "UploadedFile[bytes]") -> bytes:
    png = io.BytesIO()
    try:
        if not (image := open_image(read_upload(logo, max_bytes=MAX_LOGO_BYTES, field="logo"))):
            raise OSError
        image.thumbnail(LOGO_PIXELS)
        image.convert("RGBA").save(png, "PNG", icc_profile=None)
    except OSError:
        raise ValidationError(
            {"logo": "That is no PNG or JPEG picture that can be read."}
        ) from None
    return png.getvalue()


def why_not_issuable(subject: Subject, contents: ReportContents) -> str | None:
    """Return the reason why the report cannot be issued as it stands, or None."""
    if not Laboratory.get().name:
        return "The laboratory has no name and address yet. An admin enters them under Admin."
    if any(each.stale for each in subjects.studies_of(subject)):
        return "The result is waiting to be recalculated. Try again in a moment."
    if contents.headline is None or contents.headline.status is Status.INCOMPLETE:
        return "The result is incomplete, so only a draft can be made."
    return None


@transaction.atomic
def submit(
    *, actor: User, subject: Subject, customer: str, justification: str = "", what_changed: str = ""
) -> Submission:
    subject = _lock(subjects.report_subject(subject))
    contents = subjects.contents_of(subject)
    subject_field = subjects.as_submission_field(subject)
    if problem := why_not_issuable(subject, contents):
        raise ValidationError(problem)
    conforming = contents.headline is not None and contents.headline.status is Status.VALID
    if not conforming and not justification.strip():
        raise ValidationError(
            {"justification": "The result has errors. Say why it is issued all the same."}
        )
    replaces = IssuedReport.objects.about(**subject_field).exists()
    if replaces and not what_changed.strip():
        raise ValidationError({"what_changed": "This replaces an issued report. Say what changed."})
    for earlier in Submission.objects.filter(state=State.WAITING, **subject_field):
        if earlier.current_state is State.WAITING:
            raise ValidationError("It is already waiting for approval. Withdraw that first.")
        audit.change(earlier, {"state": State.VOID.value}, actor=actor, reason="The data changed")
    submission = Submission(
        customer=customer,
        justification="" if conforming else justification,
        what_changed=what_changed if replaces else "",
        conforming=conforming,
        basis=subjects.basis_of(subject),
        submitted_by=actor,
        **subject_field,
    )
    return audit.save(submission, actor=actor)


@transaction.atomic
def withdraw(*, actor: User, submission: Submission, reason: str) -> Submission:
    audit.require_reason(reason)
    submission = _lock_waiting(submission)
    audit.change(submission, {"state": State.WITHDRAWN.value}, actor=actor, reason=reason)
    return submission


@transaction.atomic
def issue(*, actor: User, submission: Submission) -> IssuedReport:
    """Approve the submission and issue its report. The caller has checked the actor's password."""
    submission = _lock_waiting(submission)
    # The laboratory's lock also keeps two reports from taking one number.
    laboratory = audit.lock(Laboratory, 1)
    subject = submission.subject
    if laboratory.second_person and actor == submission.submitted_by:
        raise ValidationError("You submitted this, so another engineer must approve it.")
    contents = subjects.contents_of(subject)
    if problem := why_not_issuable(subject, contents):
        raise ValidationError(problem)
    replaces = IssuedReport.objects.about(**subjects.as_submission_field(subject)).first()
    data = subjects.data_of(subject)
    headline = contents.headline
    report = IssuedReport(
        submission=submission,
        number=replaces.number if replaces else _next_number(),
        revision=replaces.revision + 1 if replaces else 1,
        replaces=replaces,
        title=contents.title,
        result=f"{headline.word}: {headline.statement}" if headline else "",
        authorised_by=actor,
        program_version=__version__,
        data=data | {"figures": reported_figures(data)},
    )
    try:
        report.pdf = pdfs.typeset_report(contents, submission, report)
    except NoFontError as error:
        raise ValidationError(str(error)) from None
    report.sha256 = hashlib.sha256(report.pdf).hexdigest()
    report.save()
    audit.change(submission, {"state": State.ISSUED.value}, actor=actor, reason=str(report))
    return report


def verify(file: "UploadedFile[bytes]") -> IssuedReport | None:
    """Return the issued report that the file equals byte for byte, or None."""
    digest = hashlib.sha256(read_upload(file, max_bytes=MAX_PDF_BYTES)).hexdigest()
    return IssuedReport.objects.listed().filter(sha256=digest).first()


def _lock(subject: Subject) -> Subject:
    subject = audit.lock(type(subject), subject.pk)
    lock_studies(subjects.studies_of(subject))
    # Read the subject again, as its studies may have changed while this waited for their locks.
    return type(subject)._default_manager.get(pk=subject.pk)


def _lock_waiting(submission: Submission) -> Submission:
    _lock(submission.subject)
    submission = audit.lock(Submission, submission.pk)
    if submission.current_state is State.VOID:
        raise ValidationError("The data changed after this was submitted. Submit it again.")
    if submission.current_state is not State.WAITING:
        raise ValidationError(f"This is already {submission.state}.")
    return submission


def _next_number() -> str:
    prefix = f"{clock.today().year}-"
    issued_count = IssuedReport.objects.filter(number__startswith=prefix, revision=1).count()
    return f"{prefix}{issued_count + 1:04}"
