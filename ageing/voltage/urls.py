from django.urls import path

from ageing.voltage import views

urlpatterns = [
    path("studies/<int:pk>/levels/", views.LevelPlan.as_view(), name="level-plan"),
    path("sets/<int:pk>/steps/", views.StepsPage.as_view(), name="set-steps"),
    path("sets/<int:pk>/log/", views.EventCreate.as_view(), name="set-log"),
    path(
        "voltage-events/<int:pk>/strike-out/",
        views.EventStrikeOut.as_view(),
        name="event-strike-out",
    ),
]
