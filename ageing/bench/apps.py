from django.apps import AppConfig


class BenchConfig(AppConfig):
    name = "ageing.bench"

    def ready(self) -> None:
        from ageing.bench.pauses import calendar_inputs
        from ageing.studies.forecasting import FORECAST_INPUT_SOURCES

        FORECAST_INPUT_SOURCES[self.name] = calendar_inputs
