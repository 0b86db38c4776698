from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from accounts.passwords import confirm_password
from ageing.studies.models import Study
from core.forms.base import ReasonForm
from core.roles import Role, role_needed
from core.views.base import BaseView, RecordFormView
from endurance import Status
from presentation.summary import Headline
from reports.issuing import pdfs, services, subjects
from reports.issuing.forms import ApprovalForm, SubmissionForm
from reports.issuing.models import IssuedReport, Laboratory, Submission
from reports.issuing.outdated import is_outdated
from reports.records.contents import ReportContents


class _EngineerPostsView(RecordFormView[Any]):
    """A form view that every role may open, and only an engineer or an admin may send."""

    role = Role.VIEWER

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.actor.has_role(Role.ENGINEER):
            raise PermissionDenied(role_needed(self.actor, Role.ENGINEER))
        return super().post(request, *args, **kwargs)


class SubmissionCreateView(_EngineerPostsView):
    queryset: Any = None
    template_name = "issuing/issue.html"
    form_class = SubmissionForm
    tab = "issue"

    @cached_property
    def record(self) -> Any:
        return subjects.report_subject(super().record)

    @cached_property
    def contents(self) -> ReportContents:
        return subjects.contents_of(self.record)

    @cached_property
    def issued(self) -> list[IssuedReport]:
        return list(IssuedReport.objects.about(**subjects.as_submission_field(self.record)))

    @cached_property
    def latest(self) -> Submission | None:
        return Submission.objects.filter(**subjects.as_submission_field(self.record)).first()

    def outdated(self) -> bool:
        return bool(self.issued) and is_outdated(self.issued[0])

    def why_not_issuable(self) -> str | None:
        return services.why_not_issuable(self.record, self.contents)

    def get_initial(self) -> dict[str, Any]:
        customers = (each.item.customer for each in subjects.studies_of(self.record))
        return {"customer": self.latest.customer if self.latest else next(customers, "")}

    def get_form_kwargs(self) -> dict[str, Any]:
        has_errors = bool(
            self.contents.headline and self.contents.headline.status is Status.NOT_VALID
        )
        return super().get_form_kwargs() | {"has_errors": has_errors, "replaces": bool(self.issued)}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        study = self.record if isinstance(self.record, Study) else None
        self.section = "studies" if study else "reports"
        return super().get_context_data(study=study, headline=self.contents.headline, **kwargs)

    def perform(self, **data: Any) -> HttpResponse:
        submission = services.submit(actor=self.actor, subject=self.record, **data)
        return self.redirect_with_message(
            "It is submitted. A change of its data would void that.", submission
        )


class SubmissionApproveView(_EngineerPostsView):
    queryset = Submission.objects.all()
    template_name = "issuing/submission.html"
    form_class = ApprovalForm
    section = "reports"

    def withdrawal(self) -> Any:
        return self.record.history.filter(state=Submission.State.WITHDRAWN).first()

    def headline(self) -> Headline | None:
        return subjects.contents_of(self.record.subject).headline

    def needs_second_engineer(self) -> bool:
        return self.record.submitted_by == self.actor and Laboratory.get().second_person

    def perform(self, **data: Any) -> HttpResponse:
        confirm_password(self.request, self.actor, data["password"], field="password")
        report = services.issue(actor=self.actor, submission=self.record)
        return self.redirect_with_message(f"{report} is issued.", report)


class SubmissionDraftPdfView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        submission = get_object_or_404(Submission, pk=pk)
        if submission.current_state is not Submission.State.WAITING:
            raise Http404
        return pdfs.draft_pdf(subjects.contents_of(submission.subject), submission)


class SubmissionWithdrawView(RecordFormView[Submission]):
    queryset = Submission.objects.all()
    form_class = ReasonForm
    section = "reports"
    title = "Withdraw or send back “{}”"
    button = "Withdraw"

    def perform(self, **data: Any) -> HttpResponse:
        services.withdraw(actor=self.actor, submission=self.record, **data)
        return self.redirect_with_message("The submission is withdrawn.", self.record.issue_url)
