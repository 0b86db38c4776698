from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "ageing.studies"

    def ready(self) -> None:
        from ageing.ovens import signals
        from ageing.studies.services import equipment_news, stays, studies
        from specimens.services import item_changed

        item_changed.connect(studies.reevaluate_for_item)
        signals.calibration_changed.connect(equipment_news.follow_calibration)
        signals.readings_changed.connect(equipment_news.follow_readings)
        signals.interrupting.connect(stays.watch_interruption)
