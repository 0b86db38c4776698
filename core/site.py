"""The one source of absolute URLs. Behind a proxy, a request may not know its own address."""

from django.conf import settings
from django.http import HttpRequest


def origin(request: HttpRequest) -> str:
    """Return the scheme, host and port by which people reach the laboratory."""
    return settings.SITE_URL or f"{request.scheme}://{request.get_host()}"
