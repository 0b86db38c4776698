"""Copying the records out of either database, and back into either."""

import base64
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

from django.db import connection, models, transaction

from core import clock
from endurance import __version__
from labapp import heartbeat
from labapp.backups import archive, schema
from labapp.backups.archive import Archive, BackupError, Manifest
from labapp.backups.schema import Table


def back_up(path: Path) -> Manifest:
    """Of one moment, while people work on."""
    try:
        if path.exists() and path.stat().st_size and not archive.is_backup(path):
            raise BackupError(f"{path} exists and is no backup. Choose another name.")
        with _consistent_snapshot():
            manifest = Manifest(
                program_version=__version__,
                made_at=clock.now().isoformat(),
                migrations=[list(each) for each in schema.applied()],
            )
            with archive.writing(path, manifest) as packed:
                for name, table in schema.tables_after(schema.applied()).items():
                    _copy_out(name, table, packed)
    except OSError as error:
        raise BackupError(f"{path} cannot be written: {error.strerror}.") from None
    heartbeat.record_event(heartbeat.BACKUP, str(path.resolve()))
    return manifest


def restore(path: Path) -> Manifest:
    """Into tables as they were at the backup. The caller migrates them on from there."""
    with archive.reading(path) as packed:
        manifest = packed.manifest
        migrations = sorted((app, name) for app, name in manifest.migrations)
        if set(migrations) - set(schema.known()):
            raise BackupError(
                f"Version {manifest.program_version} made this backup. Install that or a later one."
            )
        tables = schema.tables_after(migrations)
        if not tables or {name: _columns(each) for name, each in tables.items()} != {
            name: each.columns for name, each in manifest.tables.items()
        }:
            raise BackupError(f"{path} is damaged: its tables are not those of its version.")
        if schema.holds_data():
            raise BackupError(
                "This laboratory holds data, and nothing was changed. Point LABAPP_DATA_DIR or "
                "DATABASE_URL at an empty one."
            )
        schema.rebuild(migrations)
        # Both databases check references at the commit, so the tables' order is free.
        with transaction.atomic():
            for name, table in tables.items():
                _copy_in(name, table, packed)
    return manifest


@contextmanager
def _consistent_snapshot() -> Iterator[None]:
    # Not `atomic`: on SQLite that takes the write lock, which would stop the laboratory.
    is_sqlite = connection.vendor == "sqlite"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED" if is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _columns(table: Table) -> list[str]:
    return sorted(each.attname for each in table._meta.concrete_fields)


def _batch_size(table: Table) -> int:
    kinds = {type(each) for each in table._meta.concrete_fields}
    return 1 if models.BinaryField in kinds else 200 if models.JSONField in kinds else 5000


def _copy_out(name: str, table: Table, packed: Archive) -> None:
    columns = _columns(table)
    rows = table._base_manager.order_by("pk").values_list(*columns).iterator(_batch_size(table))
    plain = ([_plain(each) for each in row] for row in rows)
    packed.add(name, plain, columns=columns, last_id=schema.last_id(table))


def _plain(value: Any) -> Any:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else value


def _copy_in(name: str, table: Table, packed: Archive) -> None:
    entry = packed.manifest.tables[name]
    encoded = [
        each
        for each in table._meta.concrete_fields
        if isinstance(each, models.BinaryField | models.DateField)
    ]

    def record(row: list[Any]) -> models.Model:
        values = dict(zip(entry.columns, row, strict=True))
        return table(**values | {f.attname: f.to_python(values[f.attname]) for f in encoded})

    records = map(record, packed.rows(name))
    while batch := list(islice(records, _batch_size(table))):
        table._base_manager.bulk_create(batch)
    if entry.last_id:
        schema.set_last_id(table, entry.last_id)
