from django.urls import path

from ageing.imports import views

urlpatterns = [
    path("import/", views.ImportUploadView.as_view(), name="import"),
    path("import/<int:pk>/", views.ImportPreviewView.as_view(), name="import-preview"),
    path("import/samples/<kind>.csv", views.SampleFileView.as_view(), name="import-sample"),
    path("studies/<int:pk>/original/", views.OriginalFileView.as_view(), name="study-original"),
]
