from django.urls import path

from ageing.bench import calendar, labels, sheets, today, undo, whole_oven, working_hours

urlpatterns = [
    path("today/", today.TodayView.as_view(), name="today"),
    path("today/rows/", today.TodayRowsView.as_view(), name="today-rows"),
    path("sets/<int:pk>/next/", today.NextActionView.as_view(), name="set-next"),
    path("sheets/", sheets.SheetsView.as_view(), name="sheets"),
    path("ovens/<int:pk>/load/", whole_oven.OvenLoadView.as_view(), name="oven-load"),
    path("ovens/<int:pk>/unload/", whole_oven.OvenUnloadView.as_view(), name="oven-unload"),
    path("ovens/<int:pk>/move/", whole_oven.OvenMoveView.as_view(), name="oven-move"),
    path("ovens/<int:pk>/round/", whole_oven.OvenRoundView.as_view(), name="oven-round"),
    path("taps/undo/", undo.TapsUndoView.as_view(), name="taps-undo"),
    path("working-hours/", working_hours.WorkingHoursView.as_view(), name="working-hours"),
    path("calendar/<secret>.ics", calendar.feed, name="calendar"),
    path("ovens/labels/", labels.LabelsView.as_view(kind="oven"), name="oven-labels"),
    path("holders/labels/", labels.LabelsView.as_view(kind="holder"), name="holder-labels"),
    path("scan/", labels.ScanView.as_view(), name="scan"),
    path("scan/holder/<int:pk>/", labels.ScanHolderView.as_view(), name="scan-holder"),
    path("scan/set/<int:pk>/", labels.ScanSetView.as_view(), name="scan-set"),
    path("scan/oven/<int:pk>/", labels.ScanOvenView.as_view(), name="scan-oven"),
]
