"""Results as they are stored and served."""

import json
from datetime import date
from typing import Any

Document = dict[str, Any]


def as_document(result: object) -> Document:
    document: Document = json.loads(json.dumps(result, default=_plain, allow_nan=False))
    return document


def _plain(value: object) -> object:
    return value.isoformat() if isinstance(value, date) else vars(value)
