"""The backup file: a ZIP of a manifest, and of each table's rows as lines of JSON."""

import hashlib
import json
import os
import shutil
import tempfile
import zipfile
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

FORMAT = 1
_MANIFEST = "manifest.json"
_SOURCE = "source.json"
_DAMAGED_FILE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    TypeError,
    ValueError,
    RuntimeError,
)


class BackupError(Exception):
    """An error that says why a backup cannot be made or restored."""


class NewerBackupError(BackupError):
    pass


@dataclass(frozen=True, kw_only=True)
class TableEntry:
    columns: list[str]
    rows: int
    last_id: int
    """The highest id ever given out, kept so that no new record gets a removed one's history."""
    sha256: str


@dataclass(frozen=True, kw_only=True)
class Manifest:
    format: int = FORMAT
    program_version: str
    made_at: str
    migrations: list[list[str]]
    """The applied migrations, each as app and name. The rows fit the tables that these make."""
    tables: dict[str, TableEntry] = field(default_factory=dict)

    @property
    def rows(self) -> int:
        return sum(each.rows for each in self.tables.values())


@dataclass(frozen=True)
class Archive:
    zip: zipfile.ZipFile
    manifest: Manifest

    def add(self, name: str, rows: Iterable[Any], *, columns: list[str], last_id: int) -> None:
        digest = hashlib.sha256()
        count = 0
        with self.zip.open(_member(name), "w", force_zip64=True) as member:
            for row in rows:
                line = json.dumps(row, separators=(",", ":")).encode() + b"\n"
                member.write(line)
                digest.update(line)
                count += 1
        self.manifest.tables[name] = TableEntry(
            columns=columns, rows=count, last_id=last_id, sha256=digest.hexdigest()
        )

    def rows(self, name: str) -> Iterator[list[Any]]:
        with self.zip.open(_member(name)) as member:
            yield from map(json.loads, member)

    def first_record(self, name: str) -> dict[str, Any] | None:
        return self._record(name, lambda lines: islice(lines, 1))

    def last_record(self, name: str) -> dict[str, Any] | None:
        return self._record(name, lambda lines: deque(lines, maxlen=1))

    def _record(self, name: str, pick: Callable[[Any], Iterable[bytes]]) -> dict[str, Any] | None:
        if table := self.manifest.tables.get(name):
            with self.zip.open(_member(name)) as member:
                for line in pick(member):
                    return dict(zip(table.columns, json.loads(line), strict=True))
        return None

    def note_source(self, source: Mapping[str, str]) -> None:
        # It is no part of the manifest, in which version 0.1.0 takes a new key for damage.
        self.zip.writestr(_SOURCE, json.dumps(source, indent=1))

    def source(self) -> dict[str, str]:
        try:
            return dict(json.loads(self.zip.read(_SOURCE)))
        except _DAMAGED_FILE_ERRORS:
            return {}


@contextmanager
def writing(path: Path, manifest: Manifest) -> Iterator[Archive]:
    """Open a new backup. It appears whole and checked or not at all, readable only by its owner."""
    with _drafting(path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as zip_file:
        yield Archive(zip_file, manifest)
        zip_file.writestr(_MANIFEST, json.dumps(asdict(manifest), indent=1))


def copy(source: Path, target: Path) -> None:
    with source.open("rb") as original, _drafting(target) as file:
        shutil.copyfileobj(original, file)


@contextmanager
def _drafting(path: Path) -> Iterator[BinaryIO]:
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder, path.name)
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with reading(draft):
            pass
        draft.replace(path)


@contextmanager
def reading(path: Path) -> Iterator[Archive]:
    """Open a backup, after checking every table against its hash."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise BackupError(f"{path} cannot be opened: {error.strerror}.") from None
    with file:
        try:
            zip_file = zipfile.ZipFile(file)
            manifest = _manifest(zip_file)
            damaged = [
                name
                for name, table in manifest.tables.items()
                if _hash(zip_file, name) != table.sha256
            ]
        except (*_DAMAGED_FILE_ERRORS, OSError):
            raise BackupError(f"{path} is damaged, or is no backup of a laboratory.") from None
        if damaged:
            raise BackupError(f"{path} is damaged: its table {damaged[0]} has changed.")
        yield Archive(zip_file, manifest)


def glance(path: Path) -> tuple[Manifest, dict[str, str]] | None:
    """Return a backup's manifest and source without checking its tables, or None if it has none."""
    try:
        with zipfile.ZipFile(path) as zip_file:
            backup = Archive(zip_file, _manifest(zip_file))
            return backup.manifest, backup.source()
    except (*_DAMAGED_FILE_ERRORS, OSError, BackupError):
        return None


def is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as zip_file:
            return _MANIFEST in zip_file.namelist()
    except (*_DAMAGED_FILE_ERRORS, OSError):
        return False


def _manifest(zip_file: zipfile.ZipFile) -> Manifest:
    values = json.loads(zip_file.read(_MANIFEST))
    if values["format"] > FORMAT:
        raise NewerBackupError(f"A newer version, {values['program_version']}, made this backup.")
    tables = {name: TableEntry(**each) for name, each in dict(values["tables"]).items()}
    return Manifest(**values | {"tables": tables})


def _hash(zip_file: zipfile.ZipFile, name: str) -> str:
    digest = hashlib.sha256()
    with zip_file.open(_member(name)) as member:
        while chunk := member.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def _member(name: str) -> str:
    return f"tables/{name}.jsonl"
