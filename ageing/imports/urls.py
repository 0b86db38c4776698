from django.urls import path

from ageing.imports import views

urlpatterns = [
    path("import/", views.UploadPage.as_view(), name="import"),
    path("import/<int:pk>/", views.PreviewPage.as_view(), name="import-preview"),
    path("import/samples/<kind>.csv", views.Sample.as_view(), name="import-sample"),
    path("studies/<int:pk>/original/", views.Original.as_view(), name="study-original"),
]
