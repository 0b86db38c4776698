from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, resolve_url

from ageing.attachments import services
from ageing.attachments.models import Attachment, Owner
from ageing.studies.models import Study
from core import files
from core.forms.base import ReasonForm
from core.roles import Role
from core.views.base import BaseView, RecordDetailView, RecordFormView


def attachment_response(attachment: Attachment) -> HttpResponse:
    respond = files.inline_response if attachment.is_image else files.download_response
    response = respond(attachment.name, bytes(attachment.content), attachment.content_type)
    response["Content-Security-Policy"] = "sandbox"
    return response


def _owner_url(owner: Owner) -> str:
    return resolve_url("study-files", owner.pk) if isinstance(owner, Study) else resolve_url(owner)


class AttachForm(forms.Form):
    file = forms.FileField(help_text="A photo, a certificate or any other file, up to 20 MB.")
    note = forms.CharField(label="What it shows", required=False, max_length=300)


class AttachmentCreateView(RecordFormView[Any]):
    queryset: Any = None
    form_class = AttachForm
    role = Role.TECHNICIAN
    title = "Attach a file to {}"
    button = "Attach"

    def perform(self, **data: Any) -> HttpResponse:
        attachment = services.attach(actor=self.actor, owner=self.record, **data)
        return self.redirect_with_message(f"{attachment} is attached.", _owner_url(self.record))


class StudyFilesView(RecordDetailView[Study]):
    model = Study
    template_name = "attachments/study_files.html"
    section = "studies"
    tab = "files"

    def files(self) -> Any:
        related = ("attached_by", "study", "cycle__specimen_set", "measurement__specimen_set")
        return self.object.attachments.select_related(*related)


class AttachmentFileView(BaseView):
    def get(self, request: HttpRequest, pk: int) -> HttpResponse:
        return attachment_response(get_object_or_404(Attachment, pk=pk))


class AttachmentStrikeOutView(RecordFormView[Attachment]):
    queryset = Attachment.objects.all()
    form_class = ReasonForm
    role = Role.TECHNICIAN
    title = "Strike out {}"
    intro = "The file is kept, and marked as not belonging here."
    button = "Strike out"

    def cancel_url(self) -> str:
        return _owner_url(self.record.owner)

    def perform(self, **data: Any) -> HttpResponse:
        services.strike_out(actor=self.actor, attachment=self.record, **data)
        return self.redirect_with_message(f"{self.record} is struck out.", self.cancel_url())
