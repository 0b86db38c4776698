from django.apps import AppConfig


class TimedConfig(AppConfig):
    name = "ageing.timed"

    def ready(self) -> None:
        from ageing.studies.registry import register
        from ageing.timed.method import Timed

        register(Timed())
