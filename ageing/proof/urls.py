from django.urls import path

from ageing.proof.views import entry, log, specimens

urlpatterns = [
    path("sets/<int:pk>/", log.SetLog.as_view(), name="set"),
    path("sets/<int:pk>/record/", entry.CycleEntry.as_view(), name="cycle-entry"),
    path("cycles/<int:pk>/correct/", entry.CycleCorrection.as_view(), name="cycle-correct"),
    path("cycles/<int:pk>/strike-out/", entry.CycleStrikeOut.as_view(), name="cycle-strike-out"),
    path("specimens/<int:pk>/withdraw/", specimens.SpecimenWithdraw.as_view(), name="withdraw"),
    path("specimens/<int:pk>/reinstate/", specimens.SpecimenReinstate.as_view(), name="reinstate"),
]
