"""The times of the last heartbeat and backup. They are no records, so they are kept in files."""

import logging
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from django.conf import settings

logger = logging.getLogger(__name__)

HEARTBEAT = "last-heartbeat"
BACKUP = "last-backup"


class Event(NamedTuple):
    at: datetime
    text: str


def record_event(name: str, text: str = "") -> None:
    try:
        Path(settings.DATA_DIR, name).write_text(text, errors="replace")
    except OSError as error:
        logger.warning("%s cannot be noted: %s", name, error)


def last_event(name: str) -> Event | None:
    path = Path(settings.DATA_DIR, name)
    if not path.exists():
        return None
    return Event(datetime.fromtimestamp(path.stat().st_mtime, UTC), path.read_text())
