from django.urls import path

from ageing.comparisons import views

urlpatterns = [
    path("comparisons/", views.ComparisonListView.as_view(), name="comparison-list"),
    path("comparisons/<int:pk>/", views.ComparisonDetailView.as_view(), name="comparison"),
    path("comparisons/new/", views.ComparisonCreateView.as_view(), name="comparison-create"),
    path(
        "comparisons/<int:pk>/edit/", views.ComparisonUpdateView.as_view(), name="comparison-edit"
    ),
]
