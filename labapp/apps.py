from django.apps import AppConfig


class LabappConfig(AppConfig):
    name = "labapp"

    def ready(self) -> None:
        # This import is not in __init__.py, so that `labapp evaluate` starts without Celery.
        import labapp.celery  # noqa: F401
