from django.urls import path

from reports.register import views

urlpatterns = [
    path("", views.RegisterView.as_view(), name="home"),
    path("register.csv", views.RegisterExportView.as_view(), {"form": "csv"}, name="register-csv"),
    path(
        "register.xlsx", views.RegisterExportView.as_view(), {"form": "xlsx"}, name="register-xlsx"
    ),
]
