from django.urls import path

from ageing.measured.views import curves, entry

urlpatterns = [
    path("studies/<int:pk>/unaged-values/", curves.UnagedValues.as_view(), name="unaged-values"),
    path("sets/<int:pk>/chosen-times/", curves.ChooseTimes.as_view(), name="chosen-times"),
    path(
        "measurements/<int:pk>/correct/",
        entry.MeasurementCorrection.as_view(),
        name="measurement-correct",
    ),
    path(
        "measurements/<int:pk>/strike-out/",
        entry.MeasurementStrikeOut.as_view(),
        name="measurement-strike-out",
    ),
]
