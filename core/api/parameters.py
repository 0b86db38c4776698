"""Finding the query parameters that have no effect, so that a client can be told of them."""

import re
from collections.abc import Callable, Collection, Iterable
from urllib.parse import quote

from django.http import HttpRequest

IGNORED_HEADER = "Ignored-Parameters"
STRICT = "handling=strict"
_MOST_NAMED = 20
_STRICT = re.compile(r'(^|,)\s*handling\s*=\s*"?strict"?\s*($|[,;])', re.IGNORECASE)


def prefers_strict(request: HttpRequest) -> bool:
    """Say whether the request's `Prefer` header asks for strict handling, as in RFC 7240."""
    return bool(_STRICT.search(request.headers.get("Prefer", "")))


def ignored_parameters(
    request: HttpRequest,
    known: Collection[str],
    unreadable_value: Callable[[str, str], str | None],
    repeatable: Collection[str],
) -> dict[str, str]:
    """Map each parameter that is ignored, wholly or in part, to the reason."""
    ignored = {}
    for name, values in request.GET.lists():
        if name not in known:
            takes = ", ".join(sorted(set(known) - {"format"})) or "none"
            ignored[name] = f"No such parameter. This route takes: {takes}."
        elif not values[-1].strip():
            ignored[name] = "It has no value."
        elif len(set(values)) > 1 and name not in repeatable:
            ignored[name] = "It has several values, and only the last would count."
        elif problem := unreadable_value(name, values[-1]):
            ignored[name] = problem
    return ignored


def header_value(names: Iterable[str]) -> str:
    return ", ".join(quote(name[:60], safe="") for name in list(names)[:_MOST_NAMED])
