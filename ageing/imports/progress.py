"""How far an import is. Its transaction hides its rows, so web processes share a small file."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings


@contextmanager
def reporting(upload_id: int) -> Iterator[Callable[[int, int], None]]:
    path = _path(upload_id)

    def report(done: int, total: int) -> None:
        # An import does not fail for want of its progress bar.
        with suppress(OSError):
            path.write_text(f"{done} {total}")

    try:
        yield report
    finally:
        with suppress(OSError):
            path.unlink()


def stored_sets(upload_id: int) -> tuple[int, int] | None:
    """Return how many sets of how many are stored, once the file has been read."""
    with suppress(OSError, ValueError):
        done, total = map(int, _path(upload_id).read_text().split())
        return done, total
    return None


def _path(upload_id: int) -> Path:
    return Path(settings.DATA_DIR, f"import-progress-{upload_id}")
