from django.urls import path

from ageing.studies.views import (
    advice,
    archive,
    entries,
    ovens,
    people,
    sets,
    specimens,
    stays,
    studies,
)

urlpatterns = [
    path("studies/new/", studies.StudyCreateView.as_view(), name="study-create"),
    path("studies/<int:pk>/edit/", studies.StudyUpdateView.as_view(), name="study-edit"),
    path(
        "studies/<int:pk>/explain/", studies.DeviationReasonView.as_view(), name="deviation-reason"
    ),
    path("studies/<int:pk>/archive/", archive.StudyArchiveView.as_view(), name="study-archive"),
    path("studies/<int:pk>/restore/", archive.StudyRestoreView.as_view(), name="study-restore"),
    path("studies/<int:pk>/people/", people.StudyPeopleView.as_view(), name="study-people"),
    path("studies/<int:pk>/follow/", people.StudyFollowView.as_view(), name="study-follow"),
    path("studies/<int:pk>/unfollow/", people.StudyUnfollowView.as_view(), name="study-unfollow"),
    path("studies/<int:pk>/history/", studies.StudyHistoryView.as_view(), name="study-history"),
    path("studies/<int:pk>/ovens/", ovens.StudyOvensView.as_view(), name="study-ovens"),
    path("studies/<int:pk>/sets/new/", sets.SetCreateView.as_view(), name="set-create"),
    path("studies/<int:pk>/proposal/", sets.CycleProposalHintView.as_view(), name="cycle-proposal"),
    path("sets/<int:pk>/", entries.set_page, name="set"),
    path("sets/<int:pk>/record/", entries.entry_page, name="set-entry"),
    path("sets/<int:pk>/load/", stays.SetLoadView.as_view(), name="set-load"),
    path("sets/<int:pk>/unload/", stays.SetUnloadView.as_view(), name="set-unload"),
    path("stays/<int:pk>/", stays.StayUpdateView.as_view(), name="stay-edit"),
    path("sets/<int:pk>/edit/", sets.SetUpdateView.as_view(), name="set-edit"),
    path("sets/<int:pk>/advised-cycle/", advice.AdvisedCycleView.as_view(), name="advised-cycle"),
    path("sets/<int:pk>/stop/", sets.SetStopView.as_view(), name="set-stop"),
    path("sets/<int:pk>/resume/", sets.SetResumeView.as_view(), name="set-resume"),
    path("sets/<int:pk>/exclude/", sets.SetExcludeView.as_view(), name="set-exclude"),
    path("sets/<int:pk>/include/", sets.SetIncludeView.as_view(), name="set-include"),
    path("sets/<int:pk>/remove/", sets.SetRemoveView.as_view(), name="set-remove"),
    path("sets/<int:pk>/damage/", specimens.DamageReportView.as_view(), name="damage-report"),
    path("damage-reports/<int:pk>/", specimens.DamageDecisionView.as_view(), name="damage-decide"),
    path("specimens/<int:pk>/withdraw/", specimens.SpecimenWithdrawView.as_view(), name="withdraw"),
    path(
        "specimens/<int:pk>/reinstate/", specimens.SpecimenReinstateView.as_view(), name="reinstate"
    ),
]
