import json
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from core.files import download_response
from core.roles import Role
from core.views.base import BaseView, RecordDetailView, SearchListView, ServiceFormView
from reports.issuing import pdfs, services
from reports.issuing.forms import VerifyForm
from reports.issuing.models import IssuedReport, Submission
from reports.issuing.outdated import is_outdated
from reports.issuing.subjects import SUBJECTS


class ReportListView(SearchListView[IssuedReport]):
    queryset = IssuedReport.objects.listed()
    template_name = "issuing/report_list.html"
    section = "reports"
    search_fields = ["number", "title", "submission__customer"]

    def waiting(self) -> list[Submission]:
        submissions = Submission.objects.filter(state=Submission.State.WAITING)
        submissions = submissions.select_related(*SUBJECTS, "submitted_by")
        return [each for each in submissions if each.current_state is Submission.State.WAITING]


class ReportDetailView(RecordDetailView[IssuedReport]):
    queryset = IssuedReport.objects.listed()
    template_name = "issuing/report.html"
    section = "reports"

    def outdated(self) -> bool:
        return not self.object.superseded and is_outdated(self.object)


class ReportPdfView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return pdfs.issued_pdf(get_object_or_404(IssuedReport, pk=pk))


class ReportDataView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        report = get_object_or_404(IssuedReport, pk=pk)
        name = f"report-{report.number}-revision-{report.revision}.json"
        return download_response(name, json.dumps(report.data, indent=1).encode())


class ReportVerifyView(ServiceFormView):
    template_name = "issuing/verify.html"
    form_class = VerifyForm
    role = Role.VIEWER
    section = "reports"
    title = "Check a PDF"
    intro = "Tells whether it is a report that was issued here, and whether that is still current."
    button = "Check"
    cancel_to = "report-list"

    def perform(self, **data: Any) -> HttpResponse:
        report = services.verify(data["file"])
        outdated = report and not report.superseded and is_outdated(report)
        context = {"checked": data["file"].name, "report": report, "outdated": outdated}
        return self.render_to_response(self.get_context_data(form=VerifyForm(), **context))
