from django.urls import path

from ageing.comparisons import views

urlpatterns = [
    path("comparisons/", views.ComparisonList.as_view(), name="comparison-list"),
    path("comparisons/<int:pk>/", views.ComparisonPage.as_view(), name="comparison"),
    path("comparisons/new/", views.ComparisonCreate.as_view(), name="comparison-create"),
    path("comparisons/<int:pk>/edit/", views.ComparisonEdit.as_view(), name="comparison-edit"),
]
