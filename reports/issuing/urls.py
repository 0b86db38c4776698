from django.urls import path

from reports.issuing.subjects import SUBJECTS
from reports.issuing.views import admin, issued, submissions

_PREFIXES = {"study": "studies", "comparison": "comparisons", "change": "changes"}

urlpatterns = [
    *(
        path(
            f"{_PREFIXES[name]}/<int:pk>/issue/",
            submissions.SubmissionCreateView.as_view(queryset=model._default_manager.all()),
            name=f"{name}-issue",
        )
        for name, model in SUBJECTS.items()
    ),
    path("submissions/<int:pk>/", submissions.SubmissionApproveView.as_view(), name="submission"),
    path(
        "submissions/<int:pk>/draft.pdf",
        submissions.SubmissionDraftPdfView.as_view(),
        name="submission-draft",
    ),
    path(
        "submissions/<int:pk>/withdraw/",
        submissions.SubmissionWithdrawView.as_view(),
        name="submission-withdraw",
    ),
    path("reports/", issued.ReportListView.as_view(), name="report-list"),
    path("reports/verify/", issued.ReportVerifyView.as_view(), name="report-verify"),
    path("reports/<int:pk>/", issued.ReportDetailView.as_view(), name="report"),
    path("reports/<int:pk>/report.pdf", issued.ReportPdfView.as_view(), name="report-file"),
    path(
        "reports/<int:pk>/certificate.pdf",
        issued.CertificatePdfView.as_view(),
        name="report-certificate",
    ),
    path("reports/<int:pk>/withdraw/", issued.ReportWithdrawView.as_view(), name="report-withdraw"),
    path(
        "reports/<int:pk>/withdrawal.pdf",
        issued.WithdrawalNoticePdfView.as_view(),
        name="report-withdrawal",
    ),
    path("reports/<int:pk>/data.json", issued.ReportDataView.as_view(), name="report-data"),
    path("laboratory/", admin.LaboratoryUpdateView.as_view(), name="laboratory"),
    path("validation/", admin.ValidationView.as_view(), name="validation"),
    path("validation/<int:pk>.pdf", admin.ValidationPdfView.as_view(), name="validation-file"),
]
