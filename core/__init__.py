"""What every app builds on: base views, viewsets and forms, roles, the audit trail, the clock."""
