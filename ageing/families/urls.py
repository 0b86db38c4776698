from django.urls import path

from ageing.families import views

urlpatterns = [
    path("families/", views.FamilyListView.as_view(), name="family-list"),
    path("families/new/", views.FamilyCreateView.as_view(), name="family-create"),
    path("families/<int:pk>/", views.FamilyDetailView.as_view(), name="family"),
    path("families/<int:pk>/edit/", views.FamilyUpdateView.as_view(), name="family-edit"),
    path("families/<int:pk>/dissolve/", views.FamilyRemoveView.as_view(), name="family-remove"),
    path("family-members/<int:pk>/", views.MembershipUpdateView.as_view(), name="family-member"),
]
