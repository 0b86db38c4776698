from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "ageing.studies"

    def ready(self) -> None:
        from ageing.ovens import signals
        from ageing.studies import receivers
        from ageing.studies.services import stays, studies
        from specimens.services import item_changed

        item_changed.connect(studies.on_item_changed)
        signals.calibration_changed.connect(receivers.on_calibration_changed)
        signals.readings_changed.connect(receivers.on_readings_changed)
        signals.interruption_saving.connect(stays.on_interruption_saving)
