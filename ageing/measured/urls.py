from django.urls import path

from ageing.measured.views import curves, entry

urlpatterns = [
    path(
        "studies/<int:pk>/unaged-values/", curves.UnagedValuesView.as_view(), name="unaged-values"
    ),
    path("sets/<int:pk>/chosen-times/", curves.ChooseTimesView.as_view(), name="chosen-times"),
    path(
        "measurements/<int:pk>/correct/",
        entry.MeasurementCorrectionView.as_view(),
        name="measurement-correct",
    ),
    path(
        "measurements/<int:pk>/strike-out/",
        entry.MeasurementStrikeOutView.as_view(),
        name="measurement-strike-out",
    ),
]
