from django.apps import AppConfig


class MeasuredConfig(AppConfig):
    name = "ageing.measured"

    def ready(self) -> None:
        from ageing.measured.method import Destructive, NonDestructive
        from ageing.studies.methods import register

        register(NonDestructive(), Destructive())
