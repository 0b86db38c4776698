from django.urls import path

from ageing.planning import views

urlpatterns = [
    path("plan/", views.Planner.as_view(), name="planner"),
    path("studies/<int:pk>/cooler-set/", views.CoolerSet.as_view(), name="cooler-set"),
    path("studies/<int:pk>/preparation/", views.Preparation.as_view(), name="preparation"),
    path("studies/<int:pk>/screen/", views.ScreeningCreate.as_view(), name="screening-create"),
    path("studies/<int:pk>/allocate/", views.Allocate.as_view(), name="allocate"),
    path("screenings/<int:pk>/", views.ScreeningEdit.as_view(), name="screening-edit"),
]
