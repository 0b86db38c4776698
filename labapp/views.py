import sys
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, InterfaceError, OperationalError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults
from django.views.decorators.cache import never_cache

from endurance import __version__

_ERROR_MESSAGES = {
    500: "The server could not finish this request. Its log has the details.",
    503: "The database is not available, or its disk is full. Send this again later.",
}


@login_not_required
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """Say whether entries can be saved, which takes the database but not the broker."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return JsonResponse({"status": "database unavailable"}, status=503)
    return JsonResponse({"status": "ok"})


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": "No such route. /api/v1/docs/ lists them."}, status=404)
    return defaults.page_not_found(request, exception)


def server_error(request: HttpRequest) -> HttpResponse:
    """Render the error without the request, whose user would have to come from the database."""
    status = 503 if isinstance(sys.exception(), OperationalError | InterfaceError) else 500
    headers = {"Retry-After": "5"} if status == 503 else {}
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": _ERROR_MESSAGES[status]}, status=status, headers=headers)
    return HttpResponse(render_to_string(f"{status}.html"), status=status, headers=headers)


def installation(request: HttpRequest) -> dict[str, Any]:
    """Add facts about the installation to every template's context."""
    return {
        "demo": settings.DEMO,
        "version": __version__,
        "sends_mail": settings.SENDS_MAIL,
        "time_zone": settings.TIME_ZONE,
    }
