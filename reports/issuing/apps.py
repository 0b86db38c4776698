from django.apps import AppConfig


class IssuingConfig(AppConfig):
    name = "reports.issuing"

    def ready(self) -> None:
        from ageing.studies.timeline import EXTRA_TIMELINE_SOURCES
        from core.history import changes
        from reports.issuing.models import Submission

        EXTRA_TIMELINE_SOURCES[self.name] = lambda study: changes(
            Submission, subject=lambda row: "A report for issue", study=study
        )
