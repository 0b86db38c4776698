from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "ageing.studies"

    def ready(self) -> None:
        from ageing.studies.services.studies import reevaluate_for_item
        from specimens.services import item_changed

        item_changed.connect(reevaluate_for_item)
