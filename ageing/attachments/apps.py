from django.apps import AppConfig


class AttachmentsConfig(AppConfig):
    name = "ageing.attachments"

    def ready(self) -> None:
        from accounts.history import changes
        from ageing.attachments.models import Attachment
        from ageing.studies.timeline import BESIDE_THE_RESULTS

        BESIDE_THE_RESULTS.append(
            lambda study: changes(Attachment, subject=lambda row: "An attachment", study=study)
        )
