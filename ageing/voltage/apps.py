from django.apps import AppConfig


class VoltageConfig(AppConfig):
    name = "ageing.voltage"

    def ready(self) -> None:
        from ageing.studies.registry import register
        from ageing.voltage.method import FixedLevels, RisingSteps

        register(FixedLevels(), RisingSteps())
