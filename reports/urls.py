from django.urls import path

from reports.bench import calendar, labels, ovens, today
from reports.views import changes, comparisons, home, imports, studies

urlpatterns = [
    path("", home.Home.as_view(), name="home"),
    path("studies/<int:pk>/", studies.Dashboard.as_view(), name="study"),
    path("studies/<int:pk>/live/", studies.DashboardUpdate.as_view(), name="study-live"),
    path("studies/<int:pk>/statistics/", studies.Statistics.as_view(), name="study-statistics"),
    path("studies/<int:pk>/report.pdf", studies.Report.as_view(), name="study-report"),
    path("studies/<int:pk>/ovens/", ovens.StudyOvens.as_view(), name="study-ovens"),
    path("studies/<int:pk>/export.<form>", studies.Export.as_view(), name="study-export"),
    path("studies/<int:pk>/original/", studies.Original.as_view(), name="study-original"),
    path(
        "studies/<int:pk>/history.csv", studies.HistoryExport.as_view(), name="study-history-export"
    ),
    path("import/", imports.UploadPage.as_view(), name="import"),
    path("import/<int:pk>/", imports.PreviewPage.as_view(), name="import-preview"),
    path("import/samples/<kind>.csv", imports.Sample.as_view(), name="import-sample"),
    path("today/", today.Today.as_view(), name="today"),
    path("sets/<int:pk>/next/", today.NextAction.as_view(), name="set-next"),
    path("calendar/<secret>.ics", calendar.feed, name="calendar"),
    path("ovens/", ovens.OvenList.as_view(), name="oven-list"),
    path("ovens/<int:pk>/", ovens.OvenPage.as_view(), name="oven"),
    path(
        "ovens/<int:pk>/removed-readings.csv",
        ovens.RemovedReadingsExport.as_view(),
        name="removed-readings",
    ),
    path("ovens/labels/", labels.Labels.as_view(kind="oven"), name="oven-labels"),
    path("holders/labels/", labels.Labels.as_view(kind="holder"), name="holder-labels"),
    path("scan/", labels.Scan.as_view(), name="scan"),
    path("scan/holder/<int:pk>/", labels.ScanHolder.as_view(), name="scan-holder"),
    path("scan/oven/<int:pk>/", labels.ScanOven.as_view(), name="scan-oven"),
    path("comparisons/", comparisons.ComparisonList.as_view(), name="comparison-list"),
    path("comparisons/<int:pk>/", comparisons.ComparisonPage.as_view(), name="comparison"),
    path(
        "comparisons/<int:pk>/report.pdf",
        comparisons.ComparisonReport.as_view(),
        name="comparison-report",
    ),
    path("systems/", changes.SystemList.as_view(), name="system-list"),
    path("systems/<int:pk>/", changes.SystemPage.as_view(), name="system"),
    path("changes/<int:pk>/", changes.ChangePage.as_view(), name="change"),
    path("changes/<int:pk>/report.pdf", changes.ChangeReport.as_view(), name="change-report"),
    path("overlay/", comparisons.Overlay.as_view(), name="overlay"),
    path("overlay.pdf", comparisons.OverlayReport.as_view(), name="overlay-report"),
]
