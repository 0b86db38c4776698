"""What people read: dashboards, graphs and reports."""
