"""Whether a backup may be overwritten or deleted: only if the database holds all that it does."""

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from core import clock
from labapp.backups import archive, schema
from labapp.backups.archive import Archive, BackupError, Manifest, NewerBackupError
from labapp.backups.origin import Origin, origin_of
from labapp.backups.schema import Table


def why_irreplaceable(path: Path, origin: Origin, tables: Mapping[str, Table]) -> str | None:
    """Say what would be lost with the file at this path, or return None."""
    if not path.exists() or not path.stat().st_size:
        return None
    try:
        with archive.reading(path) as earlier:
            return _what_is_lost(path, earlier, origin, tables)
    except NewerBackupError:
        return f"{path} was made by a newer version."
    except BackupError as error:
        return f"{error} So nothing tells whose it is."


def is_older(manifest: Manifest) -> bool:
    """Say whether the database has been migrated since this backup was made."""
    return {tuple(each) for each in manifest.migrations} < set(schema.applied())


def _what_is_lost(
    path: Path, earlier: Archive, origin: Origin, tables: Mapping[str, Table]
) -> str | None:
    other = origin_of(earlier)
    if not other.laboratory:
        return None
    made = clock.text(datetime.fromisoformat(earlier.manifest.made_at))
    if other.laboratory != origin.laboratory:
        return (
            f"{path} is a backup of {other.title}, made {made}, but {origin.database} holds "
            f"{origin.title}."
        )
    # A migration that rebuilds a table on SQLite can take its last id back.
    was_migrated = other.database_key in {"", origin.database_key} and is_older(earlier.manifest)
    if all(
        _holds_newest_record(table, earlier, name, trusts_ids=not was_migrated)
        for name, table in tables.items()
    ):
        return None
    return (
        f"{path} holds later work than {origin.database} does. It was made {made}, from "
        f"{other.database}."
    )


def _holds_newest_record(table: Table, earlier: Archive, name: str, *, trusts_ids: bool) -> bool:
    is_history = hasattr(table, "history_date")
    # Other records can be deleted, so only the ids that were given out tell anything of them.
    if not (is_history or (trusts_ids and table._meta.auto_field)):
        return True
    if not (newest := earlier.last_record(name)):
        return True
    pk = newest[table._meta.pk.attname]
    if not is_history:
        return bool(pk <= schema.last_id(table))
    # A history only grows, so this trusts no clock, and finds a copy that went its own way.
    at = datetime.fromisoformat(newest["history_date"])
    return table._base_manager.filter(pk=pk, history_date=at).exists()
