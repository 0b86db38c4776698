from django.urls import path

from reports.audit_log import views

urlpatterns = [
    path("audit-log/", views.AuditLogView.as_view(), name="audit-log"),
    path("audit-log.csv", views.AuditLogExportView.as_view(), name="audit-log-export"),
]
