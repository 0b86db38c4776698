"""Taking in what users upload, and handing files back."""

import io
import mimetypes
import warnings

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse
from django.utils.http import content_disposition_header
from PIL import Image

IMAGE_FORMATS = ("PNG", "JPEG", "GIF", "WEBP")
OCTET_STREAM = "application/octet-stream"


def read_upload(file: "UploadedFile[bytes]", *, max_bytes: int, field: str = "file") -> bytes:
    if (file.size or 0) > max_bytes:
        raise ValidationError({field: f"The file is larger than {max_bytes // 1_000_000} MB."})
    content: bytes = file.read()
    return content


def open_image(content: bytes) -> Image.Image | None:
    """Open an image by its content, or return None. No accepted format can hold a script."""
    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            return Image.open(io.BytesIO(content), formats=IMAGE_FORMATS)
    except (OSError, ValueError, Image.DecompressionBombError, Image.DecompressionBombWarning):
        return None


def download_response(name: str, content: bytes, content_type: str | None = None) -> HttpResponse:
    return _file_response(name, content, as_attachment=True, content_type=content_type)


def inline_response(name: str, content: bytes, content_type: str) -> HttpResponse:
    """Return a file for the browser to display. Use it only for our PDFs and checked images."""
    return _file_response(name, content, as_attachment=False, content_type=content_type)


def _file_response(
    name: str, content: bytes, *, as_attachment: bool, content_type: str | None
) -> HttpResponse:
    return HttpResponse(
        content,
        content_type=content_type or mimetypes.guess_type(name)[0] or OCTET_STREAM,
        headers={
            "Content-Disposition": content_disposition_header(as_attachment, name) or "",
            "Cache-Control": "private, no-store",
        },
    )
