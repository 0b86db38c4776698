from django.urls import path

from ageing.proof.views import entry, paper_log

urlpatterns = [
    path("sets/<int:pk>/past-cycles/", paper_log.PaperLogView.as_view(), name="paper-log"),
    path("specimens/<int:pk>/move-failure/", entry.FailureMoveView.as_view(), name="failure-move"),
    path("cycles/<int:pk>/correct/", entry.CycleCorrectionView.as_view(), name="cycle-correct"),
    path(
        "cycles/<int:pk>/strike-out/", entry.CycleStrikeOutView.as_view(), name="cycle-strike-out"
    ),
]
