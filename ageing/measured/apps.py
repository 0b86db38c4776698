from django.apps import AppConfig


class MeasuredConfig(AppConfig):
    name = "ageing.measured"

    def ready(self) -> None:
        from ageing.measured.method import Destructive, NonDestructive
        from ageing.studies.registry import register

        register(NonDestructive(), Destructive())
