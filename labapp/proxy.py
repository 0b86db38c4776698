"""Middleware for a laboratory behind a reverse proxy."""

import re
from collections.abc import Callable
from ipaddress import IPv4Address, IPv6Address, ip_address

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from labapp.views import problem_response

_Handler = Callable[[HttpRequest], HttpResponse]
_Address = IPv4Address | IPv6Address
_WITH_PORT = re.compile(r"\[(.+)\](?::\d+)?|([\d.]+):\d+")


def take_forwarded_address(get_response: _Handler) -> _Handler:
    """Replace a trusted proxy's address by that of its client. Anyone else's word is ignored."""

    def middleware(request: HttpRequest) -> HttpResponse:
        forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "")
        if forwarded and _is_trusted(_parse(request.META.get("REMOTE_ADDR", ""))):
            del request.META["HTTP_X_FORWARDED_FOR"]
            # Each proxy adds its peer on the right. What lies further left, the client wrote.
            for address in map(_parse, reversed(forwarded.split(","))):
                if address:
                    request.META["REMOTE_ADDR"] = str(address)
                if not _is_trusted(address):
                    break
        return get_response(request)

    return middleware


def untrusted_proxy(request: HttpRequest) -> str | None:
    """Return the address of the proxy that sent the request, if its word was not taken."""
    return request.META.get("REMOTE_ADDR") if "HTTP_X_FORWARDED_FOR" in request.META else None


def explain_missing_scheme(get_response: _Handler) -> _Handler:
    """Say what is wrong if no proxy tells the scheme. A redirect to https would come back here."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if (
            not settings.BEHIND_TLS
            or request.is_secure()
            or request.META.get("HTTP_X_FORWARDED_PROTO")
            or any(re.search(x, request.path.lstrip("/")) for x in settings.SECURE_REDIRECT_EXEMPT)
        ):
            return get_response(request)
        return problem_response(
            request,
            "This request did not come through the proxy",
            f"The laboratory is at {settings.SITE_URL}. If that is the address you used, its proxy "
            "does not send the header X-Forwarded-Proto, and an admin must add that to it.",
        )

    return middleware


def _parse(text: str) -> _Address | None:
    if with_port := _WITH_PORT.fullmatch(text := text.strip()):
        text = with_port[1] or with_port[2]
    try:
        # An IPv6 zone is free text, which has no place in a log.
        address = ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_trusted(address: _Address | None) -> bool:
    return address is not None and any(address in each for each in settings.TRUSTED_PROXIES)
