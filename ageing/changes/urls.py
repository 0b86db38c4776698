from django.urls import path

from ageing.changes.views import changes, systems

urlpatterns = [
    path("systems/", systems.SystemListView.as_view(), name="system-list"),
    path("systems/<int:pk>/", systems.SystemDetailView.as_view(), name="system"),
    path("systems/new/", systems.SystemCreateView.as_view(), name="system-create"),
    path("systems/<int:pk>/edit/", systems.SystemUpdateView.as_view(), name="system-edit"),
    path("systems/<int:pk>/changes/new/", changes.ChangeCreateView.as_view(), name="change-create"),
    path("changes/<int:pk>/", changes.ChangeDetailView.as_view(), name="change"),
    path("changes/<int:pk>/edit/", changes.ChangeUpdateView.as_view(), name="change-edit"),
    path(
        "changes/<int:pk>/describe/",
        changes.ModificationCreateView.as_view(),
        name="modification-create",
    ),
    path("changes/<int:pk>/start/", changes.TestStartView.as_view(), name="change-start"),
    path(
        "modifications/<int:pk>/remove/",
        changes.ModificationRemoveView.as_view(),
        name="modification-remove",
    ),
]
