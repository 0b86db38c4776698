from django.http import Http404, HttpResponse

from ageing.imports.models import Upload
from core.files import OCTET_STREAM, download_response


def original_file_response(study_id: int) -> HttpResponse:
    if not (upload := Upload.objects.filter(study=study_id).first()):
        raise Http404
    return download_response(upload.name, bytes(upload.content), OCTET_STREAM)
