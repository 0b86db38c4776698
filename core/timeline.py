"""Several histories as one, of which a page can be read without reading the rest."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple, Protocol

from django.db.models import F, Model, Q, QuerySet, Value

from core import history
from core.history import Change
from core.queries import precompiled


class Source(Protocol):
    def entries(self, keys: Collection[int]) -> Iterable[tuple[int, Any]]:
        """Read the rows with these primary keys, and give each entry with its key."""


IndexRow = tuple[Any, int, int]
"""An entry's time, the number of its source, and its key there."""


def index_of(rows: Iterable[tuple[QuerySet[Any], str]]) -> QuerySet[Any]:
    """Unite the rows of each source, given with the name of their time, in one query."""
    first, *others = (
        each.order_by()
        .annotate(moment=F(at), source=Value(number), row=F("pk"))
        .values_list("moment", "source", "row")
        for number, (each, at) in enumerate(rows)
    )
    index: QuerySet[Any] = first.union(*others, all=True) if others else first
    return index


def read_entries(sources: Sequence[Source], index: Sequence[IndexRow]) -> list[Any]:
    wanted: dict[int, set[int]] = {}
    for _, source, key in index:
        wanted.setdefault(source, set()).add(key)
    found = {
        (source, key): entry
        for source, keys in wanted.items()
        for key, entry in sources[source].entries(keys)
    }
    return [found[source, key] for _, source, key in index if (source, key) in found]


_Choice = Callable[[QuerySet[Any]], QuerySet[Any]]


def without_creations(rows: QuerySet[Any]) -> QuerySet[Any]:
    return rows.exclude(history_type="+")


def with_a_reason(rows: QuerySet[Any]) -> QuerySet[Any]:
    return rows.filter(history_change_reason__gt="")


class _Selection(NamedTuple):
    """Which of a history's rows count, apart from the ids that its filters are given."""

    model: type[Model]
    lookups: tuple[str, ...]
    only: _Choice | None

    def rows(self, ids: Iterable[Any]) -> QuerySet[Any]:
        filters = dict(zip(self.lookups, ids, strict=False))
        rows: QuerySet[Any] = history.history_model(self.model).objects.filter(**filters)
        return self.only(rows) if self.only else rows


@dataclass(frozen=True, kw_only=True)
class _History:
    selection: _Selection
    ids: list[Any]
    subject: Callable[[Any], str] | None
    related: tuple[str, ...]
    adapt: Callable[[Change], Change]

    def entries(self, keys: Collection[int]) -> Iterator[tuple[int, Change]]:
        model = self.selection.model
        rows = _record_reader(model, self.related)(list(keys))
        for change in history.changes_in(model, rows, self.subject):
            if change.row.pk in keys:
                yield change.row.pk, self.adapt(change)

    def all(self) -> list[Change]:
        rows = _whole_reader(self.selection, self.related)(*self.ids)
        changes = history.changes_in(self.selection.model, rows, self.subject)
        return [self.adapt(each) for each in changes if getattr(each.row, "is_selected", True)]


@cache
def _record_reader(model: type[Model], related: tuple[str, ...]) -> Callable[..., list[Any]]:
    """A change is told from the record's row before it, so all of that record's rows are read."""
    rows = history.rows_of(model, related)
    return precompiled(lambda keys: rows.filter(id__in=rows.filter(pk__in=keys).values("id")))


@lru_cache(maxsize=200)
def _whole_reader(selection: _Selection, related: tuple[str, ...]) -> Callable[..., list[Any]]:
    def rows(*ids: Any) -> QuerySet[Any]:
        described = history.rows_of(selection.model, related)
        if not selection.only:
            return described.filter(**dict(zip(selection.lookups, ids, strict=True)))
        selected = selection.rows(ids).order_by()
        of_records = described.filter(id__in=selected.values("id"))
        marked: QuerySet[Any] = of_records.annotate(is_selected=Q(pk__in=selected.values("pk")))
        return marked

    return precompiled(rows)


@lru_cache(maxsize=200)
def _index_reader(selections: tuple[_Selection, ...]) -> Callable[..., list[IndexRow]]:
    def index(*ids: Any) -> QuerySet[Any]:
        remaining = iter(ids)
        rows = index_of((each.rows(remaining), "history_date") for each in selections)
        return rows.order_by("-moment", "source", "-row")

    return precompiled(index)


class Timeline:
    """Changes, newest first. Nothing is read until it is iterated over, counted or sliced."""

    def __init__(self, histories: Iterable[_History] = ()) -> None:
        self._histories = list(histories)

    @classmethod
    def of(
        cls,
        model: type[Model],
        *,
        subject: Callable[[Any], str] | None = None,
        related: Iterable[str] = (),
        only: _Choice | None = None,
        adapt: Callable[[Change], Change] = lambda change: change,
        **filters: Any,
    ) -> "Timeline":
        """Take the arguments of `history.changes`, with a record, an id or ids in each filter.

        `only` chooses among the history's rows. It is a named function, so that its query is
        compiled once.
        """
        # No record has the id 0, which stands in for an empty list.
        ids = [getattr(each, "pk", each) or [0] for each in filters.values()]
        selection = _Selection(model, tuple(filters), only)
        return cls(
            [
                _History(
                    selection=selection,
                    ids=ids,
                    subject=subject,
                    related=tuple(related),
                    adapt=adapt,
                )
            ]
        )

    def __add__(self, other: "Timeline") -> "Timeline":
        return Timeline([*self._histories, *other._histories])

    def __iter__(self) -> Iterator[Change]:
        return iter(history.newest_first(x for each in self._histories for x in each.all()))

    def rows_of(self, model: type[Model]) -> QuerySet[Any]:
        """Select the history rows of one of its models."""
        (found,) = (each for each in self._histories if each.selection.model is model)
        return found.selection.rows(found.ids)

    def __bool__(self) -> bool:
        return self.count() > 0

    def count(self) -> int:
        """Count the rows. One that changed nothing is counted, though no slice has it."""
        return len(self._index)

    def __getitem__(self, part: slice) -> list[Change]:
        return read_entries(self._histories, self._index[part])

    @cached_property
    def _index(self) -> list[IndexRow]:
        if not self._histories:
            return []
        read = _index_reader(tuple(each.selection for each in self._histories))
        return read(*(ids for each in self._histories for ids in each.ids))
