from collections.abc import Callable

from django.contrib.auth import SESSION_KEY
from django.http import HttpRequest, HttpResponse

from core import clock

_Handler = Callable[[HttpRequest], HttpResponse]
_BACKGROUND_ROUTES = {"study-live", "session"}
_RENEW_S = 60


def renew_session_when_used(get_response: _Handler) -> _Handler:
    """A session ends a fixed time after its last change. What a page asks by itself makes none."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response, route = get_response(request), request.resolver_match
        if route is None or route.url_name in _BACKGROUND_ROUTES or "unattended" in request.GET:
            return response
        now_s = int(clock.now().timestamp())
        if SESSION_KEY in request.session and now_s - request.session.get("used_s", 0) >= _RENEW_S:
            request.session["used_s"] = now_s
        return response

    return middleware
