from django.urls import path

from reports.views import comparisons, studies

urlpatterns = [
    path("", studies.Home.as_view(), name="home"),
    path("studies/<int:pk>/", studies.Dashboard.as_view(), name="study"),
    path("studies/<int:pk>/live/", studies.DashboardUpdate.as_view(), name="study-live"),
    path("studies/<int:pk>/statistics/", studies.Statistics.as_view(), name="study-statistics"),
    path("studies/<int:pk>/report.pdf", studies.Report.as_view(), name="study-report"),
    path("comparisons/", comparisons.ComparisonList.as_view(), name="comparison-list"),
    path("comparisons/<int:pk>/", comparisons.ComparisonPage.as_view(), name="comparison"),
    path(
        "comparisons/<int:pk>/report.pdf",
        comparisons.ComparisonReport.as_view(),
        name="comparison-report",
    ),
    path("overlay/", comparisons.Overlay.as_view(), name="overlay"),
    path("overlay.pdf", comparisons.OverlayReport.as_view(), name="overlay-report"),
]
