from django.urls import path

from ageing.planning import views

urlpatterns = [
    path("plan/", views.PlannerView.as_view(), name="planner"),
    path("studies/<int:pk>/cooler-set/", views.CoolerSetView.as_view(), name="cooler-set"),
    path("studies/<int:pk>/preparation/", views.PreparationView.as_view(), name="preparation"),
    path("studies/<int:pk>/screen/", views.ScreeningCreateView.as_view(), name="screening-create"),
    path("studies/<int:pk>/allocate/", views.AllocateView.as_view(), name="allocate"),
    path("screenings/<int:pk>/", views.ScreeningUpdateView.as_view(), name="screening-edit"),
]
