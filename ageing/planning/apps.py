from django.apps import AppConfig


class PlanningConfig(AppConfig):
    name = "ageing.planning"

    def ready(self) -> None:
        from ageing.planning.models import Screening
        from ageing.studies.timeline import EXTRA_TIMELINE_SOURCES
        from core.timeline import Timeline

        EXTRA_TIMELINE_SOURCES[self.name] = lambda study: Timeline.of(
            Screening, subject=lambda row: "A screening", study=study
        )
