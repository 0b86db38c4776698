"""Copying the records out of either database, and back into either."""

import base64
from dataclasses import asdict
from datetime import date, datetime
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from django.db import models, transaction

from core import clock
from core.snapshots import snapshot
from endurance import __version__
from labapp import heartbeat
from labapp.backups import archive, schema
from labapp.backups.archive import Archive, BackupError, Manifest
from labapp.backups.origin import Origin, database_text, origin_in, origin_of
from labapp.backups.replacing import is_older, why_irreplaceable
from labapp.backups.schema import Table


class Backup(NamedTuple):
    manifest: Manifest
    origin: Origin
    set_aside: Path | None = None
    """Where an earlier version's backup of the same name has been kept."""


def back_up(path: Path, *, replace: bool = False) -> Backup:
    """Write a consistent backup, without stopping people who are working.

    Only with `replace` does it overwrite a backup that holds something that this one lacks.
    """
    try:
        if path.exists() and path.stat().st_size and not archive.is_backup(path):
            raise BackupError(f"{path} exists and is no backup. Choose another name.")
        with snapshot():
            migrations = schema.applied()
            tables = schema.tables_after(migrations)
            origin = origin_in(tables)
            if not replace and (loss := why_irreplaceable(path, origin, tables)):
                raise BackupError(
                    f"{loss} Nothing was written. Check LABAPP_DATA_DIR and DATABASE_URL, choose "
                    "another name, or add --replace."
                )
            manifest = Manifest(
                program_version=__version__,
                made_at=clock.now().isoformat(),
                migrations=[list(each) for each in migrations],
            )
            set_aside = None if replace else _keep_older_version(path)
            with archive.writing(path, manifest) as backup:
                backup.note_source(asdict(origin))
                for name, table in tables.items():
                    _dump_table(name, table, backup)
    except OSError as error:
        raise BackupError(f"{path} cannot be written: {error.strerror}.") from None
    heartbeat.record_event(origin.event(heartbeat.BACKUP), str(path.resolve()))
    return Backup(manifest, origin, set_aside)


def _keep_older_version(path: Path) -> Path | None:
    """Copy a backup from before an upgrade, since only that can undo the upgrade."""
    manifest, _ = archive.glance(path) or (None, {})
    if not (manifest and is_older(manifest)):
        return None
    made_on = datetime.fromisoformat(manifest.made_at).date()
    archive.copy(path, copy := path.with_stem(f"{path.stem}.before-upgrade-{made_on}"))
    return copy


def restore(path: Path) -> Backup:
    """Restore a backup into tables of its own version. The caller then migrates them."""
    with archive.reading(path) as backup:
        manifest = backup.manifest
        migrations = sorted((app, name) for app, name in manifest.migrations)
        if set(migrations) - set(schema.known()):
            raise BackupError(
                f"Version {manifest.program_version} made this backup. Install that or a later one."
            )
        tables = schema.tables_after(migrations)
        expected_columns = {name: _columns(each) for name, each in tables.items()}
        stored_columns = {name: each.columns for name, each in manifest.tables.items()}
        if not tables or stored_columns != expected_columns:
            raise BackupError(f"{path} is damaged: its tables are not those of its version.")
        if schema.holds_data():
            raise BackupError(
                f"Nothing was changed, because {database_text()} holds data. Move "
                "that away, or point LABAPP_DATA_DIR or DATABASE_URL at an empty one."
            )
        schema.rebuild(migrations)
        # Both databases check references at the commit, so the tables' order is free.
        with transaction.atomic():
            for name, table in tables.items():
                _load_table(name, table, backup)
        # The backups of the database that was here before do not hold what follows.
        for note in (heartbeat.BACKUP, heartbeat.DAILY_BACKUP, heartbeat.BACKUP_COPY):
            heartbeat.clear_event(origin_in(tables).event(note))
        return Backup(manifest, origin_of(backup))


def _columns(table: Table) -> list[str]:
    return sorted(each.attname for each in table._meta.concrete_fields)


def _batch_size(table: Table) -> int:
    field_types = {type(each) for each in table._meta.concrete_fields}
    if models.BinaryField in field_types:
        return 1
    return 200 if models.JSONField in field_types else 5000


def _dump_table(name: str, table: Table, backup: Archive) -> None:
    columns = _columns(table)
    rows = table._base_manager.order_by("pk").values_list(*columns).iterator(_batch_size(table))
    json_rows = ([_json_value(each) for each in row] for row in rows)
    backup.add(name, json_rows, columns=columns, last_id=schema.last_id(table))


def _json_value(value: Any) -> Any:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else value


def _load_table(name: str, table: Table, backup: Archive) -> None:
    entry = backup.manifest.tables[name]
    encoded = [
        each
        for each in table._meta.concrete_fields
        if isinstance(each, models.BinaryField | models.DateField)
    ]

    def record(row: list[Any]) -> models.Model:
        values = dict(zip(entry.columns, row, strict=True))
        return table(**values | {f.attname: f.to_python(values[f.attname]) for f in encoded})

    records = map(record, backup.rows(name))
    while batch := list(islice(records, _batch_size(table))):
        table._base_manager.bulk_create(batch)
    if entry.last_id:
        schema.set_last_id(table, entry.last_id)
