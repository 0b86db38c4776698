from django.apps import AppConfig


class ChangesConfig(AppConfig):
    name = "ageing.changes"

    def ready(self) -> None:
        from ageing.changes.method import SinglePoint
        from ageing.studies.registry import register

        register(SinglePoint())
