from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect, JsonResponse
from django.middleware import common
from django.template.loader import render_to_string

_Handler = Callable[[HttpRequest], HttpResponse]


class _MethodPreservingRedirect(HttpResponsePermanentRedirect):
    status_code = 308


class CommonMiddleware(common.CommonMiddleware):
    # After a 301, a client turns a POST that lacked its slash into a GET, whose 200 looks saved.
    response_redirect_class = _MethodPreservingRedirect


def limit_request_size(get_response: _Handler) -> _Handler:
    """Refuse an oversized request before anything reads its body.

    Django's own limit leaves out files, and its message names no size.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        has_files = request.content_type == "multipart/form-data"
        max_bytes = settings.MAX_UPLOAD_BYTES if has_files else settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        length = request.headers.get("Content-Length", "")
        if not length.isdecimal() or int(length) <= max_bytes:
            return get_response(request)
        problem = {"detail": f"The request is larger than {max_bytes // 1_000_000} MB."}
        if request.path.startswith("/api/"):
            return JsonResponse(problem, status=413)
        return HttpResponse(render_to_string("413.html", problem), status=413)

    return middleware
