from django.urls import path

from ageing.ovens.views import equipment, events, ovens

urlpatterns = [
    path("ovens/", ovens.OvenListView.as_view(), name="oven-list"),
    path("ovens/<int:pk>/", ovens.OvenDetailView.as_view(), name="oven"),
    path(
        "ovens/<int:pk>/removed-readings.csv",
        ovens.RemovedReadingsExportView.as_view(),
        name="removed-readings",
    ),
    path("ovens/new/", equipment.OvenCreateView.as_view(), name="oven-create"),
    path("ovens/<int:pk>/edit/", equipment.OvenUpdateView.as_view(), name="oven-edit"),
    path(
        "ovens/<int:pk>/calibrate/",
        equipment.OvenCalibrationCreateView.as_view(),
        name="oven-calibrate",
    ),
    path(
        "ovens/<int:pk>/interrupt/", events.InterruptionCreateView.as_view(), name="oven-interrupt"
    ),
    path(
        "ovens/<int:pk>/remove-readings/",
        events.ReadingsRemoveView.as_view(),
        name="readings-remove",
    ),
    path("testers/", equipment.TesterListView.as_view(), name="tester-list"),
    path("testers/new/", equipment.TesterCreateView.as_view(), name="tester-create"),
    path("testers/<int:pk>/", equipment.TesterDetailView.as_view(), name="tester"),
    path("testers/<int:pk>/edit/", equipment.TesterUpdateView.as_view(), name="tester-edit"),
    path(
        "testers/<int:pk>/calibrate/",
        equipment.TesterCalibrationCreateView.as_view(),
        name="tester-calibrate",
    ),
    path(
        "calibrations/<int:pk>/", equipment.CalibrationUpdateView.as_view(), name="calibration-edit"
    ),
    path(
        "interruptions/<int:pk>/", events.InterruptionUpdateView.as_view(), name="interruption-edit"
    ),
    path("oven-logs/<int:pk>/remove/", events.LogRemoveView.as_view(), name="log-remove"),
    *equipment.OvenRetireView.routes("ovens", "oven"),
    *equipment.TesterRetireView.routes("testers", "tester"),
]
