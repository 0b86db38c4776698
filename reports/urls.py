from django.urls import path

from reports.views import dashboard, downloads, overlay

urlpatterns = [
    path("studies/<int:pk>/", dashboard.DashboardView.as_view(), name="study"),
    path("studies/<int:pk>/live/", dashboard.DashboardUpdateView.as_view(), name="study-live"),
    path(
        "studies/<int:pk>/statistics/", dashboard.StatisticsView.as_view(), name="study-statistics"
    ),
    path("studies/<int:pk>/report.pdf", downloads.StudyPdfView.as_view(), name="study-report"),
    path(
        "studies/<int:pk>/export.<form>", downloads.StudyExportView.as_view(), name="study-export"
    ),
    path(
        "studies/<int:pk>/history.csv",
        downloads.HistoryExportView.as_view(),
        name="study-history-export",
    ),
    path(
        "comparisons/<int:pk>/report.pdf",
        downloads.ComparisonPdfView.as_view(),
        name="comparison-report",
    ),
    path("changes/<int:pk>/report.pdf", downloads.ChangePdfView.as_view(), name="change-report"),
    path("overlay/", overlay.OverlayView.as_view(), name="overlay"),
    path("overlay.pdf", downloads.OverlayPdfView.as_view(), name="overlay-report"),
]
