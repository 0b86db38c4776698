from django.urls import path

from specimens import views

urlpatterns = [
    path("batches/", views.BatchListView.as_view(), name="batch-list"),
    path("batches/new/", views.BatchCreateView.as_view(), name="batch-create"),
    path("batches/<int:pk>/", views.BatchDetailView.as_view(), name="batch"),
    path("batches/<int:pk>/edit/", views.BatchUpdateView.as_view(), name="batch-edit"),
    path("materials/", views.MaterialListView.as_view(), name="material-list"),
    path("materials/new/", views.MaterialCreateView.as_view(), name="material-create"),
    path("materials/<int:pk>/", views.MaterialDetailView.as_view(), name="material"),
    path("materials/<int:pk>/edit/", views.MaterialUpdateView.as_view(), name="material-edit"),
    path("holders/", views.HolderListView.as_view(), name="holder-list"),
    path("holders/new/", views.HolderCreateView.as_view(), name="holder-create"),
    path("holders/<int:pk>/", views.HolderDetailView.as_view(), name="holder"),
    path("holders/<int:pk>/edit/", views.HolderUpdateView.as_view(), name="holder-edit"),
    *views.BatchRetireView.routes("batches", "batch"),
    *views.MaterialRetireView.routes("materials", "material"),
    *views.HolderRetireView.routes("holders", "holder"),
]
