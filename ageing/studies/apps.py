from django.apps import AppConfig


class StudiesConfig(AppConfig):
    name = "ageing.studies"

    def ready(self) -> None:
        from ageing.ovens import signals
        from ageing.studies import receivers
        from specimens.services import item_changed

        item_changed.connect(receivers.on_item_changed)
        signals.calibration_changed.connect(receivers.on_calibration_changed)
        signals.readings_changed.connect(receivers.on_readings_changed)
        signals.interruption_saving.connect(receivers.on_interruption_saving)
