"""The daily backups and those before an upgrade, with their copies in a second folder."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from django.conf import settings
from django.db import connection
from django.utils import timezone

from core import clock
from labapp import heartbeat
from labapp.backups import alerts, archive, schema
from labapp.backups.archive import BackupError
from labapp.backups.copying import back_up
from labapp.backups.origin import Origin, origin_in
from labapp.backups.replacing import why_irreplaceable
from labapp.backups.schema import Table

KEPT_DAYS = 14
_DAY_S = 86_400


def is_automatic() -> bool:
    """Say whether the server backs up by itself. On PostgreSQL, `labapp backup --daily` does."""
    return connection.vendor == "sqlite" and not settings.DEMO


def back_up_daily() -> list[Path]:
    """Make today's backup and its copy, where they are missing. Return the files that are new."""
    source = _Source.of_database()
    if not source.origin.laboratory:
        return []
    written = []
    with _noting_failure(source.origin, heartbeat.BACKUP_FAILURE, "The daily backup failed."):
        if not (path := source.todays_backup()):
            path = source.free_path(_folder(), f"daily-{clock.today()}")
            back_up(path)
            heartbeat.record_event(source.origin.event(heartbeat.DAILY_BACKUP), str(path))
            source.prune(path.parent)
            written.append(path)
    if second_folder := settings.BACKUP_COPY_DIR:
        lead = f"The daily backup cannot be copied to LABAPP_BACKUP_COPY_DIR, {second_folder}."
        with _noting_failure(source.origin, heartbeat.COPY_FAILURE, lead):
            if copy := source.copy(path, second_folder):
                heartbeat.record_event(source.origin.event(heartbeat.BACKUP_COPY), str(copy))
                written.append(copy)
    return written


def back_up_before_migrating() -> None:
    if is_automatic() and schema.applied() != schema.known() and schema.holds_data():
        back_up(_folder() / f"before-upgrade-{clock.now():%Y-%m-%d-%H%M%S}.zip")


@dataclass(frozen=True)
class _Source:
    origin: Origin
    tables: dict[str, Table]

    @classmethod
    def of_database(cls) -> Self:
        tables = schema.tables_after(schema.applied())
        return cls(origin_in(tables), tables)

    def todays_backup(self) -> Path | None:
        last = heartbeat.last_event(self.origin.event(heartbeat.DAILY_BACKUP))
        is_of_today = last and timezone.localdate(last.at) == clock.today()
        is_there = last and is_of_today and self.origin.is_source_of(Path(last.text))
        return Path(last.text) if last and is_there else None

    def free_path(self, folder: Path, stem: str) -> Path:
        """Choose a name under which nothing is lost, such as a backup from before a restore."""
        path, number = folder / f"{stem}.zip", 1
        while why_irreplaceable(path, self.origin, self.tables):
            number += 1
            path = folder / f"{stem}_{number}.zip"
        return path

    def copy(self, path: Path, second_folder: Path) -> Path | None:
        """Copy a backup into the second folder, unless it is there."""
        # Making the folder would hide that its drive is not connected.
        if not second_folder.is_dir():
            raise BackupError("That is no folder. Is its drive connected?")
        if second_folder.resolve().is_relative_to(settings.DATA_DIR):
            raise BackupError("That is inside the data folder, so both would be lost together.")
        folder = second_folder / f"laboratory-{self.origin.laboratory}"
        folder.mkdir(mode=0o700, exist_ok=True)
        if archive.glance(path) in map(archive.glance, folder.glob(f"{path.stem}*.zip")):
            return None
        archive.copy(path, target := self.free_path(folder, path.stem))
        self.prune(folder)
        return target

    def prune(self, folder: Path) -> None:
        for old in sorted(folder.glob("daily-*.zip"))[:-KEPT_DAYS]:
            if not why_irreplaceable(old, self.origin, self.tables):
                old.unlink()
        # A backup that was killed leaves its draft.
        for draft in folder.glob(".backup-*"):
            if clock.now().timestamp() - draft.stat().st_mtime > _DAY_S:
                shutil.rmtree(draft, ignore_errors=True)


@contextmanager
def _noting_failure(origin: Origin, note: str, lead: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        cause = f"{error.strerror}." if isinstance(error, OSError) else str(error) or repr(error)
        alerts.report_failure(origin, note, f"{lead} {cause}")
        raise BackupError(f"{lead} {cause}") from error
    heartbeat.clear_event(origin.event(note))


def backup_folder() -> Path:
    return Path(settings.DATA_DIR, "backups")


def _folder() -> Path:
    backup_folder().mkdir(exist_ok=True)
    return backup_folder()
