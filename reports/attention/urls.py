from django.urls import path

from reports.attention import views

urlpatterns = [
    path("attention/", views.AttentionView.as_view(), name="attention"),
    path("studies/<int:pk>/acknowledge/", views.AcknowledgeView.as_view(), name="acknowledge"),
    path("findings/<int:pk>/reopen/", views.FindingReopenView.as_view(), name="finding-reopen"),
]
