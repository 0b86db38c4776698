from django.apps import AppConfig


class PlanningConfig(AppConfig):
    name = "ageing.planning"

    def ready(self) -> None:
        from ageing.planning.models import Screening
        from ageing.studies.timeline import BESIDE_THE_RESULTS
        from core.history import changes

        BESIDE_THE_RESULTS.append(
            lambda study: changes(Screening, subject=lambda row: "A screening", study=study)
        )
