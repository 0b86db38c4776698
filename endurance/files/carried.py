"""The deviations that an export carries, because its data alone does not show them."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from endurance.deviations import Deviation
from endurance.errors import DataError

SETTING = "exported_deviations"
_KEYS = ("code", "title", "clause", "message", "reason", "by")
_OPTIONAL_KEYS = {"clause", "by"}


def as_setting(deviations: Iterable[Deviation]) -> str:
    """Return the text of the export's cell. The data may go on, so a result without is dated."""
    documents = []
    for each in deviations:
        document = {key: getattr(each, key) for key in _KEYS}
        if each.result_without:
            document["message"] += (
                f" When exported, the result without it was: {each.result_without}."
            )
        documents.append(document)
    return json.dumps(documents, ensure_ascii=False)


def carried_documents(settings: Mapping[str, str]) -> list[dict[str, Any]]:
    """Return the deviations in a file's settings, as the keyword arguments of `Deviation`."""
    try:
        documents = json.loads(settings.get(SETTING, "[]"))
    except (ValueError, RecursionError):
        documents = None
    if not (isinstance(documents, list) and all(map(_is_deviation, documents))):
        raise DataError(f"The column {SETTING} is damaged. Export the study again.")
    return documents


def with_carried(
    own: Sequence[Deviation], documents: Iterable[Mapping[str, Any]]
) -> tuple[Deviation, ...]:
    """Add the carried deviations to a study's own. Of two with one code, its own stays."""
    by_code = {each.code: each for each in own}
    for document in documents:
        by_code.setdefault(document["code"], Deviation(**document))
    return tuple(by_code.values())


def _is_deviation(document: Any) -> bool:
    return (
        isinstance(document, dict)
        and document.keys() == set(_KEYS)
        and all(
            (value is None and key in _OPTIONAL_KEYS)
            or (isinstance(value, str) and value.strip() and _is_storable(value))
            for key, value in document.items()
        )
    )


def _is_storable(text: str) -> bool:
    return not any(each == "\0" or "\ud800" <= each <= "\udfff" for each in text)
