from django.urls import path

from specimens import views

urlpatterns = [
    path("batches/", views.BatchList.as_view(), name="batch-list"),
    path("batches/new/", views.BatchCreate.as_view(), name="batch-create"),
    path("batches/<int:pk>/", views.BatchDetail.as_view(), name="batch"),
    path("batches/<int:pk>/edit/", views.BatchEdit.as_view(), name="batch-edit"),
    path("materials/", views.MaterialList.as_view(), name="material-list"),
    path("materials/new/", views.MaterialCreate.as_view(), name="material-create"),
    path("materials/<int:pk>/", views.MaterialDetail.as_view(), name="material"),
    path("materials/<int:pk>/edit/", views.MaterialEdit.as_view(), name="material-edit"),
    path("holders/", views.HolderList.as_view(), name="holder-list"),
    path("holders/new/", views.HolderCreate.as_view(), name="holder-create"),
    path("holders/<int:pk>/", views.HolderDetail.as_view(), name="holder"),
    path("holders/<int:pk>/edit/", views.HolderEdit.as_view(), name="holder-edit"),
]
