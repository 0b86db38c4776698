from django.urls import path

from reports.register import views

urlpatterns = [
    path("", views.RegisterView.as_view(), name="home"),
    path("register.<form>", views.RegisterExportView.as_view(), name="register-export"),
]
