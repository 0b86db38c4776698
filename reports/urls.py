from django.urls import path

from reports.views import dashboard, downloads, home, overlay

urlpatterns = [
    path("", home.Home.as_view(), name="home"),
    path("studies/<int:pk>/", dashboard.Dashboard.as_view(), name="study"),
    path("studies/<int:pk>/live/", dashboard.DashboardUpdate.as_view(), name="study-live"),
    path("studies/<int:pk>/statistics/", dashboard.Statistics.as_view(), name="study-statistics"),
    path("studies/<int:pk>/report.pdf", downloads.Report.as_view(), name="study-report"),
    path("studies/<int:pk>/export.<form>", downloads.Export.as_view(), name="study-export"),
    path(
        "studies/<int:pk>/history.csv",
        downloads.HistoryExport.as_view(),
        name="study-history-export",
    ),
    path(
        "comparisons/<int:pk>/report.pdf",
        downloads.ComparisonReport.as_view(),
        name="comparison-report",
    ),
    path("changes/<int:pk>/report.pdf", downloads.ChangeReport.as_view(), name="change-report"),
    path("overlay/", overlay.Overlay.as_view(), name="overlay"),
    path("overlay.pdf", downloads.OverlayReport.as_view(), name="overlay-report"),
]
