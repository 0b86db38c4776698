from django.urls import path

from ageing.bench import calendar, labels, today

urlpatterns = [
    path("today/", today.Today.as_view(), name="today"),
    path("sets/<int:pk>/next/", today.NextAction.as_view(), name="set-next"),
    path("calendar/<secret>.ics", calendar.feed, name="calendar"),
    path("ovens/labels/", labels.Labels.as_view(kind="oven"), name="oven-labels"),
    path("holders/labels/", labels.Labels.as_view(kind="holder"), name="holder-labels"),
    path("scan/", labels.Scan.as_view(), name="scan"),
    path("scan/holder/<int:pk>/", labels.ScanHolder.as_view(), name="scan-holder"),
    path("scan/oven/<int:pk>/", labels.ScanOven.as_view(), name="scan-oven"),
]
