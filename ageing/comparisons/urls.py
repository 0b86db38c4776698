from django.urls import path

from ageing.comparisons import views

urlpatterns = [
    path("comparisons/new/", views.ComparisonCreate.as_view(), name="comparison-create"),
    path("comparisons/<int:pk>/edit/", views.ComparisonEdit.as_view(), name="comparison-edit"),
]
