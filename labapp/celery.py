import os
from typing import Any

from celery import Celery, signals
from django.db import close_old_connections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labapp.settings")

app = Celery("labapp")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The "current" app is per thread, and a web server has many.
app.set_default()


@signals.task_prerun.connect
def _check_connection(task: Any, **kwargs: Any) -> None:
    """Replace a dead or expired database connection before a task, as Django does for a request."""
    if not task.request.is_eager:
        close_old_connections()
