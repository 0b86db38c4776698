from django.urls import path

from ageing.ovens.views import equipment, events, ovens

urlpatterns = [
    path("ovens/", ovens.OvenList.as_view(), name="oven-list"),
    path("ovens/<int:pk>/", ovens.OvenPage.as_view(), name="oven"),
    path(
        "ovens/<int:pk>/removed-readings.csv",
        ovens.RemovedReadingsExport.as_view(),
        name="removed-readings",
    ),
    path("ovens/new/", equipment.OvenCreate.as_view(), name="oven-create"),
    path("ovens/<int:pk>/edit/", equipment.OvenEdit.as_view(), name="oven-edit"),
    path("ovens/<int:pk>/calibrate/", equipment.OvenCalibrate.as_view(), name="oven-calibrate"),
    path("ovens/<int:pk>/interrupt/", events.InterruptionCreate.as_view(), name="oven-interrupt"),
    path("ovens/<int:pk>/upload/", events.LogUpload.as_view(), name="log-upload"),
    path(
        "ovens/<int:pk>/remove-readings/", events.ReadingsRemove.as_view(), name="readings-remove"
    ),
    path("testers/", equipment.TesterList.as_view(), name="tester-list"),
    path("testers/new/", equipment.TesterCreate.as_view(), name="tester-create"),
    path("testers/<int:pk>/", equipment.TesterDetail.as_view(), name="tester"),
    path("testers/<int:pk>/edit/", equipment.TesterEdit.as_view(), name="tester-edit"),
    path(
        "testers/<int:pk>/calibrate/", equipment.TesterCalibrate.as_view(), name="tester-calibrate"
    ),
    path("calibrations/<int:pk>/", equipment.CalibrationEdit.as_view(), name="calibration-edit"),
    path("interruptions/<int:pk>/", events.InterruptionEdit.as_view(), name="interruption-edit"),
    path("oven-logs/<int:pk>/remove/", events.LogRemove.as_view(), name="log-remove"),
]
