from django.apps import AppConfig


class AttachmentsConfig(AppConfig):
    name = "ageing.attachments"

    def ready(self) -> None:
        from ageing.attachments.models import Attachment
        from ageing.studies.timeline import EXTRA_TIMELINE_SOURCES
        from core.timeline import Timeline

        EXTRA_TIMELINE_SOURCES[self.name] = lambda study: Timeline.of(
            Attachment, subject=lambda row: "An attachment", study=study
        )
