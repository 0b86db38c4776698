from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "ageing.studies"

    def ready(self) -> None:
        from ageing.studies.services.studies import reevaluate_for_batch
        from specimens.services import batch_changed

        batch_changed.connect(reevaluate_for_batch)
