from django.urls import path

from ageing.ovens import views

urlpatterns = [
    path("ovens/", views.OvenList.as_view(), name="oven-list"),
    path("ovens/new/", views.OvenCreate.as_view(), name="oven-create"),
    path("ovens/<int:pk>/", views.OvenDetail.as_view(), name="oven"),
    path("ovens/<int:pk>/edit/", views.OvenEdit.as_view(), name="oven-edit"),
]
