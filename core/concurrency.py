"""Telling whether a record has changed since someone last saw it."""

import hashlib
from typing import Any

from django.db import models

from core import audit


def lock_for_update(record: models.Model) -> None:
    """Keep other writers off it. A record of a study names that as its `lock_owner`."""
    owner = getattr(record, "lock_owner", record)
    audit.lock(type(owner), owner.pk)


def etag(record: Any) -> str:
    """Of what can be edited, so a study's tag does not move with its results."""
    values = [getattr(record, field.attname) for field in type(record).history.model.tracked_fields]
    values.append(getattr(record, "values", None))
    return f'"{hashlib.sha256(repr(values).encode()).hexdigest()[:20]}"'
