import hashlib

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from accounts.models import User
from ageing.attachments.models import Attachment, Owner
from ageing.studies.entries import Entry
from core import audit
from core.files import IMAGE_FORMATS, OCTET_STREAM, open_image, read_upload

MAX_BYTES = 20_000_000
# Many phones save a JPEG with a second picture inside, which Pillow calls MPO.
_IMAGE_TYPES: dict[object, str] = {"MPO": "image/jpeg"} | {
    name: f"image/{name.lower()}" for name in IMAGE_FORMATS
}


def attach(*, actor: User, owner: Owner, file: "UploadedFile[bytes]", note: str = "") -> Attachment:
    content = read_upload(file, max_bytes=MAX_BYTES)
    image = open_image(content)
    owners = {str(owner._meta.model_name): owner}
    if isinstance(owner, Entry):
        owners["study"] = owner.specimen_set.study
    attachment = Attachment(
        name=(file.name or "file")[-200:],
        note=note,
        content=content,
        content_type=_IMAGE_TYPES.get(image and image.format, OCTET_STREAM),
        size_bytes=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
        attached_by=actor,
        **owners,
    )
    return audit.save(attachment, actor=actor)


@transaction.atomic
def strike_out(*, actor: User, attachment: Attachment, reason: str) -> Attachment:
    audit.require_reason(reason)
    attachment = audit.lock(Attachment, attachment.pk)
    audit.change(attachment, {"struck_out": True}, actor=actor, reason=reason)
    return attachment
