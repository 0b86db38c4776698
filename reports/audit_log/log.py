from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any

from django.db.models import F, QuerySet, Value

from accounts.models import User
from core import clock
from reports.audit_log.sources import LogEntry, sources_for

_CHUNK = 500


class AuditLog:
    """The entries that match, newest first. It can be counted and sliced, as a paginator needs."""

    def __init__(
        self,
        reader: User,
        *,
        by: User | None = None,
        kind: str = "",
        first_day: date | None = None,
        last_day: date | None = None,
    ) -> None:
        self.sources = [each for each in sources_for(reader) if kind in {"", each.key}]
        self.rows = []
        for source in self.sources:
            rows = source.rows().order_by()
            if by:
                rows = rows.filter(**{source.by: by})
            if first_day:
                rows = rows.filter(**{f"{source.at}__gte": clock.start_of(first_day)})
            if last_day:
                end = clock.start_of(last_day + timedelta(days=1))
                rows = rows.filter(**{f"{source.at}__lt": end})
            self.rows.append(rows)

    def _index(self) -> QuerySet[Any]:
        first, *others = (
            rows.annotate(moment=F(source.at), source=Value(n), row=F("pk")).values_list(
                "moment", "source", "row"
            )
            for n, (source, rows) in enumerate(zip(self.sources, self.rows, strict=True))
        )
        index: QuerySet[Any] = first.union(*others, all=True) if others else first
        return index.order_by("-moment", "-source", "-row")

    def count(self) -> int:
        return self._index().count()

    def __getitem__(self, part: slice) -> list[LogEntry]:
        return self._read(list(self._index()[part]))

    def oldest_first(self) -> Iterator[list[LogEntry]]:
        """Yield all entries in chunks, so that fifteen years of them need not fit in memory."""
        index = list(self._index())[::-1]
        for start in range(0, len(index), _CHUNK):
            yield self._read(index[start : start + _CHUNK])

    def _read(self, index: Sequence[tuple[Any, int, int]]) -> list[LogEntry]:
        wanted: dict[int, set[int]] = {}
        for _, source, row in index:
            wanted.setdefault(source, set()).add(row)
        found = {
            (source, row): entry
            for source, rows in wanted.items()
            for row, entry in self.sources[source].entries(rows)
        }
        return [found[source, row] for _, source, row in index if (source, row) in found]
