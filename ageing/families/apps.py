from django.apps import AppConfig


class FamiliesConfig(AppConfig):
    name = "ageing.families"

    def ready(self) -> None:
        from ageing.families import receivers
        from ageing.families.history import family_inputs
        from ageing.studies.evaluations import evaluation_replaced
        from ageing.studies.forecasting import FORECAST_INPUT_SOURCES

        FORECAST_INPUT_SOURCES[self.name] = family_inputs
        evaluation_replaced.connect(receivers.on_evaluation_replaced)
