from django.urls import path

from reports import views

urlpatterns = [
    path("", views.Home.as_view(), name="home"),
    path("studies/<int:pk>/", views.Dashboard.as_view(), name="study"),
    path("studies/<int:pk>/live/", views.DashboardUpdate.as_view(), name="study-live"),
    path("studies/<int:pk>/report.pdf", views.Report.as_view(), name="study-report"),
]
