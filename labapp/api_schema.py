"""The hooks that adjust the generated OpenAPI schema."""

from typing import Any

from drf_spectacular.plumbing import get_lib_doc_excludes

from core.api import idempotency
from core.api.serializers import RecordSerializer, StrictSerializer

_ERRORS = {
    "400": "Refused. Each key is a field, or `non_field_errors`, and holds its problems.",
    "401": "The token is missing, unknown, revoked or expired.",
    "403": "The role or the token does not allow this.",
    "404": "There is no such record or page.",
    "405": "The route does not take this method.",
    "429": "Too many requests. `Retry-After` gives the seconds to wait.",
    "503": "The database is not available. Send it again later.",
}
_WRITE_ERRORS = {
    "412": "The record has changed since the ETag in `If-Match`.",
    "413": "The request is too large.",
    "415": "The route does not take this content type.",
}
_POST_ERRORS = {"422": f"The `{idempotency.HEADER}` was used for another request."}
_ERRORS_BY_METHOD = {"get": _ERRORS, "post": _ERRORS | _WRITE_ERRORS | _POST_ERRORS}
_IDEMPOTENCY_KEY = {
    "name": idempotency.HEADER,
    "in": "header",
    "description": "A repeat with the same key gives the first answer, and stores nothing.",
    "schema": {"type": "string", "maxLength": idempotency.MAX_KEY_LENGTH},
}
_DETAIL_SCHEMA = {
    "type": "object",
    "properties": {"detail": {"type": "string"}},
    "required": ["detail"],
}
_FIELD_ERRORS_SCHEMA = {"type": "object", "additionalProperties": {}}


def describe_errors(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    """Add the answers that any route may give to each operation."""
    result["components"]["responses"] = {
        f"Error{status}": {
            "description": description,
            "content": {
                "application/json": {
                    "schema": _FIELD_ERRORS_SCHEMA if status == "400" else _DETAIL_SCHEMA
                }
            },
        }
        for status, description in _ERRORS_BY_METHOD["post"].items()
    }
    for path in result["paths"].values():
        for method, operation in path.items():
            for status in _ERRORS_BY_METHOD.get(method, _ERRORS | _WRITE_ERRORS):
                reference = {"$ref": f"#/components/responses/Error{status}"}
                operation["responses"].setdefault(status, reference)
    return result


def describe_idempotency(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    for path in result["paths"].values():
        if post := path.get("post"):
            post.setdefault("parameters", []).append(_IDEMPOTENCY_KEY)
    return result


def base_classes() -> list[type]:
    """The classes whose docstrings are for developers, and describe nothing in the schema."""
    return [*get_lib_doc_excludes(), RecordSerializer, StrictSerializer]  # type: ignore[no-untyped-call]
