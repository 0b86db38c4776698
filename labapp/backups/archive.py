"""The backup file: a ZIP of a manifest, and of each table's rows as lines of JSON."""

import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

FORMAT = 1
_MANIFEST = "manifest.json"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    LookupError,
    TypeError,
    ValueError,
    RuntimeError,
)


class BackupError(Exception):
    """Says why a backup cannot be made or restored."""


@dataclass(frozen=True, kw_only=True)
class TableEntry:
    columns: list[str]
    rows: int
    last_id: int
    """The highest ever given out. A removed record's id must not pass its history on."""
    sha256: str


@dataclass(frozen=True, kw_only=True)
class Manifest:
    format: int = FORMAT
    program_version: str
    made_at: str
    migrations: list[list[str]]
    """Each as app and name. The rows fit the tables as these leave them."""
    tables: dict[str, TableEntry] = field(default_factory=dict)

    @property
    def rows(self) -> int:
        return sum(each.rows for each in self.tables.values())


@dataclass(frozen=True)
class Archive:
    zip: zipfile.ZipFile
    manifest: Manifest

    def add(self, name: str, rows: Iterable[Any], *, columns: list[str], last_id: int) -> None:
        digest, count = hashlib.sha256(), 0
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


@contextmanager
def writing(path: Path, manifest: Manifest) -> Iterator[Archive]:
    """The file appears whole and checked, or not at all. Only its owner may read it."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder, path.name)
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
                yield Archive(packed, manifest)
                packed.writestr(_MANIFEST, json.dumps(asdict(manifest), indent=1))
            file.flush()
            os.fsync(file.fileno())
        with reading(draft):
            pass
        draft.replace(path)


@contextmanager
def reading(path: Path) -> Iterator[Archive]:
    """Every table is checked against its hash before any is handed out."""
    try:
        file = path.open("rb")
    except OSError as error:
        raise BackupError(f"{path} cannot be opened: {error.strerror}.") from None
    with file:
        try:
            packed = zipfile.ZipFile(file)
            manifest = _manifest(packed)
            damaged = [n for n, each in manifest.tables.items() if _hash(packed, n) != each.sha256]
        except (*_DAMAGE, OSError):
            raise BackupError(f"{path} is damaged, or is no backup of a laboratory.") from None
        if damaged:
            raise BackupError(f"{path} is damaged: its table {damaged[0]} has changed.")
        yield Archive(packed, manifest)


def is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as packed:
            return _MANIFEST in packed.namelist()
    except (*_DAMAGE, OSError):
        return False


def _manifest(packed: zipfile.ZipFile) -> Manifest:
    found = json.loads(packed.read(_MANIFEST))
    if found["format"] > FORMAT:
        raise BackupError(f"A newer version, {found['program_version']}, made this backup.")
    tables = {name: TableEntry(**each) for name, each in dict(found["tables"]).items()}
    return Manifest(**found | {"tables": tables})


def _hash(packed: zipfile.ZipFile, name: str) -> str:
    digest = hashlib.sha256()
    with packed.open(_member(name)) as member:
        while chunk := member.read(1 << 20):
            digest.update(chunk)
    return digest.hexdigest()


def _member(name: str) -> str:
    return f"tables/{name}.jsonl"
