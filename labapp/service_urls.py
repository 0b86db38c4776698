"""The URLs of the database, the broker and the mail server, whose passwords people type as is."""

import re
from urllib.parse import quote, unquote

# Here an @ belongs to a parameter, as in postgres://host/name?user=a@b, and ends no password.
_WITH_PARAMETERS = re.compile(r"([^/?#]*@)?[\w.%,\[\]:-]*/[^?#@]*\?\w+=.*")
_LATE_HOST = re.compile(r"\?.*@[^&=/]*(/|:\d+$)")
_AFTER_PASSWORD = re.compile(r"(?P<hosts>[^/?#]*)(/[^?#]*)?(\?[^#]*)?")
_HOST = re.compile(r"(\[[\da-fA-F:.%\w]+\]|[^:\[\]\s]*)(:(?P<port>[0-9]{0,5}))?")


def with_escaped_password(url: str) -> str | None:
    """Return the URL with its user and password percent-encoded, or None if it is malformed."""
    scheme, _, rest = url.partition("://")
    authority = rest.partition("/")[0]
    has_parameters = _WITH_PARAMETERS.fullmatch(rest) and not _LATE_HOST.search(rest)
    if has_parameters and _are_hosts(authority.rpartition("@")[2]):
        credentials, at, _ = authority.rpartition("@")
        place = rest[len(credentials + at) :]
    else:
        credentials, at, place = rest.rpartition("@")
    if not ((match := _AFTER_PASSWORD.fullmatch(place)) and _are_hosts(match["hosts"])):
        return None
    # What is encoded already stays as it is.
    escaped = ":".join(quote(unquote(each), safe="") for each in credentials.split(":", 1))
    return f"{scheme}://{escaped}{at}{place}"


def _are_hosts(hosts: str) -> bool:
    matches = map(_HOST.fullmatch, hosts.split(","))
    return all(each and int(each["port"] or 0) < 2**16 for each in matches)
