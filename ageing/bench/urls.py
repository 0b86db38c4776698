from django.urls import path

from ageing.bench import calendar, labels, today

urlpatterns = [
    path("today/", today.TodayView.as_view(), name="today"),
    path("sets/<int:pk>/next/", today.NextActionView.as_view(), name="set-next"),
    path("calendar/<secret>.ics", calendar.feed, name="calendar"),
    path("ovens/labels/", labels.LabelsView.as_view(kind="oven"), name="oven-labels"),
    path("holders/labels/", labels.LabelsView.as_view(kind="holder"), name="holder-labels"),
    path("scan/", labels.ScanView.as_view(), name="scan"),
    path("scan/holder/<int:pk>/", labels.ScanHolderView.as_view(), name="scan-holder"),
    path("scan/oven/<int:pk>/", labels.ScanOvenView.as_view(), name="scan-oven"),
]
