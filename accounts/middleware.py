from collections.abc import Callable

from django.contrib.auth import SESSION_KEY
from django.http import HttpRequest, HttpResponse

from core import clock

_Handler = Callable[[HttpRequest], HttpResponse]
_BACKGROUND_ROUTES = {"study-live", "session", "import-progress", "today-rows"}
_RENEWAL_INTERVAL_S = 60


def renew_session_when_used(get_response: _Handler) -> _Handler:
    """Extend the session when a person uses the site, but not when a page polls by itself."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        route = request.resolver_match
        if route is None or route.url_name in _BACKGROUND_ROUTES or "unattended" in request.GET:
            return response
        now_s = int(clock.now().timestamp())
        idle_s = now_s - request.session.get("used_s", 0)
        if SESSION_KEY in request.session and idle_s >= _RENEWAL_INTERVAL_S:
            request.session["used_s"] = now_s
        return response

    return middleware
