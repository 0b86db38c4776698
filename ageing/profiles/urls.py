from django.urls import path

from ageing.profiles import views

urlpatterns = [
    path("standards/", views.ProfileListView.as_view(), name="profile-list"),
    path("standards/built-in/", views.EditionView.as_view(), name="edition"),
    path("standards/new/", views.ProfileCreateView.as_view(), name="profile-create"),
    path("standards/<int:pk>/", views.ProfileDetailView.as_view(), name="profile"),
    path("standards/<int:pk>/edit/", views.ProfileUpdateView.as_view(), name="profile-edit"),
    path("standards/<int:pk>/profile.json", views.ProfileFileView.as_view(), name="profile-file"),
]
