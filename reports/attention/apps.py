from django.apps import AppConfig


class AttentionConfig(AppConfig):
    name = "reports.attention"

    def ready(self) -> None:
        from ageing.studies.evaluations import evaluation_replaced
        from ageing.studies.models import Study
        from ageing.studies.timeline import EXTRA_TIMELINE_SOURCES
        from core.audit import record_written
        from core.timeline import Timeline
        from reports.attention import receivers
        from reports.attention.models import Acknowledgement
        from reports.issuing.models import IssuedReport, Submission, Withdrawal

        evaluation_replaced.connect(receivers.on_evaluation_replaced)
        record_written.connect(receivers.on_submission_written, Submission)
        record_written.connect(receivers.on_study_written, Study)
        record_written.connect(receivers.on_report_issued, IssuedReport)
        record_written.connect(receivers.on_report_withdrawn, Withdrawal)
        EXTRA_TIMELINE_SOURCES[self.name] = lambda study: Timeline.of(
            Acknowledgement, subject=lambda row: "An acknowledgement", finding__study=study
        )
