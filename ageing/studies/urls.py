from django.urls import path

from ageing.studies.views import logs, ovens, sets, specimens, stays, studies

urlpatterns = [
    path("studies/new/", studies.StudyCreate.as_view(), name="study-create"),
    path("studies/<int:pk>/edit/", studies.StudyEdit.as_view(), name="study-edit"),
    path("studies/<int:pk>/history/", studies.StudyHistory.as_view(), name="study-history"),
    path("studies/<int:pk>/ovens/", ovens.StudyOvens.as_view(), name="study-ovens"),
    path("studies/<int:pk>/sets/new/", sets.SetCreate.as_view(), name="set-create"),
    path("studies/<int:pk>/proposal/", sets.CycleProposalHint.as_view(), name="cycle-proposal"),
    path("sets/<int:pk>/", logs.set_page, name="set"),
    path("sets/<int:pk>/record/", logs.entry_page, name="set-entry"),
    path("sets/<int:pk>/load/", stays.Load.as_view(), name="set-load"),
    path("sets/<int:pk>/unload/", stays.Unload.as_view(), name="set-unload"),
    path("stays/<int:pk>/", stays.StayEdit.as_view(), name="stay-edit"),
    path("sets/<int:pk>/edit/", sets.SetEdit.as_view(), name="set-edit"),
    path("sets/<int:pk>/stop/", sets.SetStop.as_view(), name="set-stop"),
    path("sets/<int:pk>/resume/", sets.SetResume.as_view(), name="set-resume"),
    path("sets/<int:pk>/exclude/", sets.SetExclude.as_view(), name="set-exclude"),
    path("sets/<int:pk>/include/", sets.SetInclude.as_view(), name="set-include"),
    path("sets/<int:pk>/remove/", sets.SetRemove.as_view(), name="set-remove"),
    path("specimens/<int:pk>/withdraw/", specimens.SpecimenWithdraw.as_view(), name="withdraw"),
    path("specimens/<int:pk>/reinstate/", specimens.SpecimenReinstate.as_view(), name="reinstate"),
]
