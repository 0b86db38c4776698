"""Taking in what users upload, and handing files back."""

import io
import mimetypes
import warnings
from collections.abc import Iterator

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse, StreamingHttpResponse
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
    return HttpResponse(
        content, headers=_headers(name, as_attachment=True, content_type=content_type)
    )


def inline_response(name: str, content: bytes, content_type: str) -> HttpResponse:
    """Return a file for the browser to display. Use it only for our PDFs and checked images."""
    return HttpResponse(
        content, headers=_headers(name, as_attachment=False, content_type=content_type)
    )


def streamed_download(name: str, parts: Iterator[bytes]) -> StreamingHttpResponse:
    """Return a file that is made while it is sent."""
    return StreamingHttpResponse(parts, headers=_headers(name, as_attachment=True))


def _headers(name: str, *, as_attachment: bool, content_type: str | None = None) -> dict[str, str]:
    return {
        "Content-Type": content_type or mimetypes.guess_type(name)[0] or OCTET_STREAM,
        "Content-Disposition": content_disposition_header(as_attachment, name) or "",
        "Cache-Control": "private, no-store",
    }
