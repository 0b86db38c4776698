from django.urls import path

from ageing.imports.views import logs, studies

urlpatterns = [
    path("import/", studies.ImportUploadView.as_view(), name="import"),
    path("import/<int:pk>/", studies.ImportPreviewView.as_view(), name="import-preview"),
    path("import/<int:pk>/progress/", studies.ImportProgressView.as_view(), name="import-progress"),
    path("import/samples/<kind>.csv", studies.SampleFileView.as_view(), name="import-sample"),
    path("studies/<int:pk>/original/", studies.OriginalFileView.as_view(), name="study-original"),
    path("ovens/<int:pk>/upload/", logs.LogUploadView.as_view(), name="log-upload"),
    path("ovens/<int:oven>/upload/<int:pk>/", logs.LogPreviewView.as_view(), name="log-preview"),
]
