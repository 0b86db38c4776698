from django.urls import path

from ageing.changes.views import changes, systems

urlpatterns = [
    path("systems/", systems.SystemList.as_view(), name="system-list"),
    path("systems/<int:pk>/", systems.SystemPage.as_view(), name="system"),
    path("systems/new/", systems.SystemCreate.as_view(), name="system-create"),
    path("systems/<int:pk>/edit/", systems.SystemEdit.as_view(), name="system-edit"),
    path("systems/<int:pk>/changes/new/", changes.ChangeCreate.as_view(), name="change-create"),
    path("changes/<int:pk>/", changes.ChangePage.as_view(), name="change"),
    path("changes/<int:pk>/edit/", changes.ChangeEdit.as_view(), name="change-edit"),
    path(
        "changes/<int:pk>/describe/",
        changes.ModificationCreate.as_view(),
        name="modification-create",
    ),
    path("changes/<int:pk>/start/", changes.TestStart.as_view(), name="change-start"),
    path(
        "modifications/<int:pk>/remove/",
        changes.ModificationRemove.as_view(),
        name="modification-remove",
    ),
]
