"""The backups that a laboratory on SQLite makes by itself. PostgreSQL has its own operator."""

from pathlib import Path

from django.conf import settings
from django.db import connection

from core import clock
from labapp.backups import schema
from labapp.backups.copying import back_up

KEPT_DAYS = 14


def is_automatic() -> bool:
    return connection.vendor == "sqlite" and not settings.DEMO


def back_up_daily() -> None:
    path = _folder() / f"daily-{clock.today()}.zip"
    if is_automatic() and not path.exists() and schema.holds_data():
        back_up(path)
        for old in sorted(_folder().glob("daily-*.zip"))[:-KEPT_DAYS]:
            old.unlink()


def back_up_before_migrating() -> None:
    if is_automatic() and schema.applied() != schema.known() and schema.holds_data():
        back_up(_folder() / f"before-upgrade-{clock.now():%Y-%m-%d-%H%M%S}.zip")


def _folder() -> Path:
    folder = Path(settings.DATA_DIR, "backups")
    folder.mkdir(exist_ok=True)
    return folder
