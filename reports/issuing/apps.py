from django.apps import AppConfig


class IssuingConfig(AppConfig):
    name = "reports.issuing"

    def ready(self) -> None:
        from ageing.studies.timeline import BESIDE_THE_RESULTS
        from core.history import changes
        from reports.issuing.models import Submission

        BESIDE_THE_RESULTS.append(
            lambda study: changes(Submission, subject=lambda row: "A report for issue", study=study)
        )
