from django.apps import AppConfig


class RegisterConfig(AppConfig):
    name = "reports.register"

    def ready(self) -> None:
        from ageing.studies.evaluations import evaluation_replaced
        from core.audit import record_written
        from reports.register import receivers

        evaluation_replaced.connect(receivers.on_evaluation_replaced)
        for model, receiver in receivers.ON_RECORD_WRITTEN.items():
            record_written.connect(receiver, model)
