from django.urls import path

from reports.issuing.subjects import SUBJECTS
from reports.issuing.views import admin, issued, submissions

_PREFIXES = {"study": "studies", "comparison": "comparisons", "change": "changes"}

urlpatterns = [
    *(
        path(
            f"{_PREFIXES[name]}/<int:pk>/issue/",
            submissions.IssuePage.as_view(queryset=model._default_manager.all()),
            name=f"{name}-issue",
        )
        for name, model in SUBJECTS.items()
    ),
    path("submissions/<int:pk>/", submissions.SubmissionPage.as_view(), name="submission"),
    path(
        "submissions/<int:pk>/draft.pdf",
        submissions.SubmissionDraft.as_view(),
        name="submission-draft",
    ),
    path(
        "submissions/<int:pk>/withdraw/",
        submissions.SubmissionWithdraw.as_view(),
        name="submission-withdraw",
    ),
    path("reports/", issued.ReportList.as_view(), name="report-list"),
    path("reports/verify/", issued.Verify.as_view(), name="report-verify"),
    path("reports/<int:pk>/", issued.ReportPage.as_view(), name="report"),
    path("reports/<int:pk>/report.pdf", issued.ReportFile.as_view(), name="report-file"),
    path("reports/<int:pk>/data.json", issued.ReportData.as_view(), name="report-data"),
    path("laboratory/", admin.LaboratoryPage.as_view(), name="laboratory"),
    path("validation/", admin.ValidationPage.as_view(), name="validation"),
    path("validation/<int:pk>.pdf", admin.ValidationFile.as_view(), name="validation-file"),
]
