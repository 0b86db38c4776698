from django.apps import AppConfig


class AttachmentsConfig(AppConfig):
    name = "ageing.attachments"

    def ready(self) -> None:
        from ageing.attachments.models import Attachment
        from ageing.studies.timeline import BESIDE_THE_RESULTS
        from core.history import changes

        BESIDE_THE_RESULTS.append(
            lambda study: changes(Attachment, subject=lambda row: "An attachment", study=study)
        )
