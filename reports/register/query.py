"""What the register's address asks for: a search, filters and an order."""

from functools import cached_property
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.db.models import Case, Count, F, Q, QuerySet, When
from django.db.models.expressions import Value
from django.db.models.functions import Coalesce, Lower, NullIf
from django.http import QueryDict

from ageing.studies.filters import StudyFilter, search
from ageing.studies.models import RegisterEntry, Study
from core.forms.base import SearchForm
from reports.register.rows import REGISTER, Row, rows_of

Stage = RegisterEntry.Stage
PAGE_SIZE = 20
WITH_ARCHIVED = "all"
_DATE_FILTERS = {
    "year": "ended_on",
    "ended_from": "ended_on",
    "ended_to": "ended_on",
    "started_from": "started_on",
    "started_to": "started_on",
}
_IS_OPEN = Q(register_entry__is_open=True)


def _of_item(name: str) -> Coalesce:
    return Coalesce(f"wire_batch__{name}", f"material__{name}")


def _text(expression: Any) -> NullIf:
    return NullIf(Lower(expression), Value(""), output_field=Study._meta.get_field("notes"))


class Column(NamedTuple):
    label: str
    order: Any
    descends_first: bool = False


COLUMNS = {
    "number": Column("No.", F("id"), descends_first=True),
    "title": Column("Study", Lower("title")),
    "stage": Column(
        "Stage", Case(*(When(register_entry__stage=x, then=n) for n, x in enumerate(Stage)))
    ),
    "started": Column("Started", F("register_entry__started_on"), descends_first=True),
    "ended": Column("Ended", F("register_entry__ended_on"), descends_first=True),
    "item": Column("Item", _of_item("code_order")),
    "maker": Column("Manufacturer", _text(_of_item("maker"))),
    "customer": Column("Customer", _text("register_entry__customer")),
    "class": Column("Class", _of_item("thermal_class")),
    "result": Column("Result", F("register_entry__ti"), descends_first=True),
    "forecast": Column("Forecast", F("register_entry__forecast_ti"), descends_first=True),
}


# Some columns share a cell, one above the other, so that the table fits a laptop's screen.
_HEADER = [
    "number",
    "title",
    "stage",
    "started ended",
    "item",
    "maker customer",
    "class",
    "result",
    "forecast",
]


class SortLink(NamedTuple):
    label: str
    query: str
    state: str
    """The direction, as `aria-sort` names it, or empty if the table is not sorted by it."""


class Heading(NamedTuple):
    links: list[SortLink]
    state: str


class Listing(NamedTuple):
    page: "Page[int]"
    rows: list[Row]
    hidden: int
    """The number of archived studies that match, but are left out."""


class RegisterQuery:
    def __init__(self, parameters: QueryDict) -> None:
        self.parameters = parameters
        self.sort = parameters.get("sort", "")
        self.filters = {
            name: value
            for name, value in parameters.dict().items()
            if name in StudyFilter.base_filters and (name, value) != ("archived", WITH_ARCHIVED)
        }

    @property
    def is_narrowed(self) -> bool:
        return bool(self.filters or self.parameters.get("q"))

    @property
    def hides_archived(self) -> bool:
        return not self.parameters.get("archived") and self.filters.get("stage") != Stage.ARCHIVED

    @cached_property
    def _forms(self) -> tuple[SearchForm, Any]:
        return SearchForm(self.parameters), StudyFilter(self.filters, REGISTER.all())

    @cached_property
    def problems(self) -> list[str]:
        """What is wrong with the address. No study is then listed, as the list would mislead."""
        if not self.is_narrowed:
            return []
        words, filters = self._forms
        errors = filters.errors | ({"search": words.errors["q"]} if words.errors else {})
        return [
            f"{name.replace('_', ' ').capitalize()}: {' '.join(x)}" for name, x in errors.items()
        ]

    @cached_property
    def _matching(self) -> QuerySet[Study, Any]:
        if self.problems:
            return REGISTER.none()
        if not self.is_narrowed:
            return REGISTER.all()
        words, filters = self._forms
        return search(filters.qs, words.cleaned_data["q"])

    def listing(self) -> Listing:
        """Read the page that the address asks for."""
        number = self.parameters.get("page")
        if self.is_narrowed or self.sort:
            # Sorting the ids alone is much faster than sorting whole rows, and counts them too.
            found = list(self._ordered().values_list("pk", "archived_at"))
            ids = [pk for pk, archived_at in found if not (archived_at and self.hides_archived)]
            page = Paginator(ids, PAGE_SIZE).get_page(number)
            rows = {row.number: row for row in rows_of(REGISTER.filter(pk__in=page.object_list))}
            return Listing(page, [rows[pk] for pk in page], len(found) - len(ids))
        counts = Study.objects.aggregate(all=Count("*"), archived=Count("archived_at"))
        hidden = counts["archived"] if self.hides_archived else 0
        page = Paginator(range(counts["all"] - hidden), PAGE_SIZE).get_page(number)
        first = (page.number - 1) * PAGE_SIZE
        return Listing(page, rows_of(self.studies()[first : first + PAGE_SIZE]), hidden)

    def undated(self) -> int:
        """Count the ended studies that match but for their dates, which their records lack."""
        if self.problems or not self.filters.keys() & _DATE_FILTERS.keys():
            return 0
        others = self.parameters.copy()
        lacks_date = Q()
        for name in self.filters.keys() & _DATE_FILTERS.keys():
            del others[name]
            lacks_date |= Q(**{f"register_entry__{_DATE_FILTERS[name]}": None})
        return RegisterQuery(others).studies().filter(lacks_date, ~_IS_OPEN).count()

    def studies(self) -> QuerySet[Study, Any]:
        return self._ordered().filter(archived_at=None) if self.hides_archived else self._ordered()

    def _ordered(self) -> QuerySet[Study, Any]:
        if not (column := COLUMNS.get(self.sort.removeprefix("-"))):
            return self._matching.order_by("-register_entry__is_open", "-register_entry__study_id")
        order = column.order.desc if self.sort.startswith("-") else column.order.asc
        return self._matching.order_by(order(nulls_last=True), "-id")

    def headings(self) -> list[Heading]:
        others = self.parameters.copy()
        for name in ("sort", "page"):
            others.pop(name, None)
        start = f"?{others.urlencode()}&sort=" if others else "?sort="

        def link(key: str) -> SortLink:
            state = {key: "ascending", f"-{key}": "descending"}.get(self.sort, "")
            descends = state == "ascending" if state else COLUMNS[key].descends_first
            return SortLink(COLUMNS[key].label, f"{start}{'-' if descends else ''}{key}", state)

        cells = ([link(key) for key in keys.split()] for keys in _HEADER)
        return [Heading(links, "".join(each.state for each in links)) for links in cells]
