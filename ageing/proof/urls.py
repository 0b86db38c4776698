from django.urls import path

from ageing.proof.views import entry

urlpatterns = [
    path("cycles/<int:pk>/correct/", entry.CycleCorrection.as_view(), name="cycle-correct"),
    path("cycles/<int:pk>/strike-out/", entry.CycleStrikeOut.as_view(), name="cycle-strike-out"),
]
