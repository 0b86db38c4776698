"""Wiring: settings, URLs, the Celery app, the `labapp` command and the demo."""
