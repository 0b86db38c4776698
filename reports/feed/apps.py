from django.apps import AppConfig


class FeedConfig(AppConfig):
    name = "reports.feed"

    def ready(self) -> None:
        from ageing.studies.evaluations import evaluation_replaced
        from core.audit import record_written, records_created
        from reports.feed import receivers

        record_written.connect(receivers.on_record_written)
        evaluation_replaced.connect(receivers.on_evaluation_replaced)
        records_created.connect(receivers.on_records_created)
