from django.urls import path

from ageing.proof.views import entry

urlpatterns = [
    path("cycles/<int:pk>/correct/", entry.CycleCorrectionView.as_view(), name="cycle-correct"),
    path(
        "cycles/<int:pk>/strike-out/", entry.CycleStrikeOutView.as_view(), name="cycle-strike-out"
    ),
]
