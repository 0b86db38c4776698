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
from reports.issuing.recheck import figures_of
from reports.issuing.subjects import Subject
from reports.records.contents import ReportContents, lock_studies

State = Submission.State
MAX_LOGO_BYTES = 5_000_000
MAX_PDF_BYTES = 50_000_000
LOGO_PIXELS = (700, 280)


@transaction.atomic
def describe_laboratory(
    *,
    actor: User,
    logo: "UploadedFile[bytes] | None" = None,
    remove_logo: bool = False,
    **values: Any,
) -> Laboratory:
    laboratory, reason = Laboratory.get(), ""
    if logo or remove_logo:
        values["logo"], reason = (_as_png(logo), "New logo") if logo else (b"", "Logo removed")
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


def obstacle(subject: Subject, contents: ReportContents) -> str | None:
    """Why it cannot be issued as it stands."""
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
    subject = _lock(subjects.reported_as(subject))
    contents, about = subjects.contents_of(subject), subjects.as_submission_field(subject)
    if problem := obstacle(subject, contents):
        raise ValidationError(problem)
    conforming = contents.headline is not None and contents.headline.status is Status.VALID
    if not conforming and not justification.strip():
        raise ValidationError(
            {"justification": "The result has errors. Say why it is issued all the same."}
        )
    replaces = IssuedReport.objects.about(**about).exists()
    if replaces and not what_changed.strip():
        raise ValidationError({"what_changed": "This replaces an issued report. Say what changed."})
    for earlier in Submission.objects.filter(state=State.WAITING, **about):
        if earlier.standing is State.WAITING:
            raise ValidationError("It is already waiting for approval. Withdraw that first.")
        audit.change(earlier, {"state": State.VOID.value}, actor=actor, reason="The data changed")
    submission = Submission(
        customer=customer,
        justification=justification * (not conforming),
        what_changed=what_changed * replaces,
        conforming=conforming,
        basis=subjects.basis_of(subject),
        submitted_by=actor,
        **about,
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
    """The caller has checked the actor's password."""
    submission = _lock_waiting(submission)
    # Its lock also keeps two reports from taking one number.
    laboratory, subject = audit.lock(Laboratory, 1), submission.subject
    if laboratory.second_person and actor == submission.submitted_by:
        raise ValidationError("You submitted this, so another engineer must approve it.")
    contents = subjects.contents_of(subject)
    if problem := obstacle(subject, contents):
        raise ValidationError(problem)
    replaces, data = (
        IssuedReport.objects.about(**subjects.as_submission_field(subject)).first(),
        subjects.data_of(subject),
    )
    head = contents.headline
    report = IssuedReport(
        submission=submission,
        number=replaces.number if replaces else _next_number(),
        revision=replaces.revision + 1 if replaces else 1,
        replaces=replaces,
        title=contents.title,
        result=f"{head.word}: {head.statement}" if head else "",
        authorised_by=actor,
        program_version=__version__,
        data=data | {"figures": figures_of(data)},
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
    """The report that this is, byte for byte."""
    digest = hashlib.sha256(read_upload(file, max_bytes=MAX_PDF_BYTES)).hexdigest()
    return IssuedReport.objects.listed().filter(sha256=digest).first()


def _lock(subject: Subject) -> Subject:
    subject = audit.lock(type(subject), subject.pk)
    lock_studies(subjects.studies_of(subject))
    # Read again, as its studies may have moved on before their locks were had.
    return type(subject)._default_manager.get(pk=subject.pk)


def _lock_waiting(submission: Submission) -> Submission:
    _lock(submission.subject)
    submission = audit.lock(Submission, submission.pk)
    if submission.standing is State.VOID:
        raise ValidationError("The data changed after this was submitted. Submit it again.")
    if submission.standing is not State.WAITING:
        raise ValidationError(f"This is already {submission.state}.")
    return submission


def _next_number() -> str:
    prefix = f"{clock.today().year}-"
    so_far = IssuedReport.objects.filter(number__startswith=prefix, revision=1).count()
    return f"{prefix}{so_far + 1:04}"
