from django.urls import path

from ageing.voltage import views

urlpatterns = [
    path("studies/<int:pk>/levels/", views.LevelPlanView.as_view(), name="level-plan"),
    path("sets/<int:pk>/steps/", views.StepsUpdateView.as_view(), name="set-steps"),
    path("sets/<int:pk>/log/", views.VoltageEventCreateView.as_view(), name="set-log"),
    path(
        "voltage-events/<int:pk>/strike-out/",
        views.VoltageEventStrikeOutView.as_view(),
        name="event-strike-out",
    ),
]
