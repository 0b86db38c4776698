"""When a part last worked or failed. These notes are no records, so they are kept in files."""

import logging
import os
import threading
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from django.conf import settings

from core import clock

logger = logging.getLogger(__name__)

HEARTBEAT = "last-heartbeat"
"""Its text is the key and the name of the database that the server uses."""
BACKUP = "last-backup"
DAILY_BACKUP = "last-daily-backup"
BACKUP_FAILURE = "backup-failure"
BACKUP_COPY = "last-backup-copy"
COPY_FAILURE = "backup-copy-failure"
BACKUP_ALERT = "backup-alert"
MAIL_FAILURE = "mail-failure"


class Event(NamedTuple):
    at: datetime
    text: str


def record_event(name: str, text: str = "") -> None:
    # Replacing works even where another user wrote the last note, and no reader sees half of it.
    draft = Path(settings.DATA_DIR, f".{name}-{os.getpid()}-{threading.get_ident()}")
    try:
        draft.write_text(text, encoding="utf-8", errors="replace")
        os.utime(draft, (clock.now().timestamp(),) * 2)
        draft.replace(draft.with_name(name))
    except OSError as error:
        logger.warning("%s cannot be noted: %s", name, error)
        with suppress(OSError):
            draft.unlink()


def clear_event(name: str) -> None:
    Path(settings.DATA_DIR, name).unlink(missing_ok=True)


def last_event(name: str) -> Event | None:
    path = Path(settings.DATA_DIR, name)
    try:
        at = datetime.fromtimestamp(path.stat().st_mtime, UTC)
        return Event(at, path.read_text(encoding="utf-8", errors="replace"))
    except FileNotFoundError:
        return None
