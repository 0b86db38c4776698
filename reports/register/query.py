"""What the register's address asks for: a search, filters and an order."""

from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Case, Count, F, Q, QuerySet, When
from django.db.models.expressions import Value
from django.db.models.functions import Coalesce, Lower, NullIf
from django.http import QueryDict

from ageing.studies.filters import StudyFilter, search
from ageing.studies.models import RegisterEntry, Study
from core.forms.base import SearchForm

Stage = RegisterEntry.Stage
WITH_ARCHIVED = "all"
_DATE_FILTERS = {
    "year": "ended_on",
    "ended_from": "ended_on",
    "ended_to": "ended_on",
    "started_from": "started_on",
    "started_to": "started_on",
}
_IS_OPEN = Q(register_entry__stage__in=[Stage.PLANNED, Stage.RUNNING])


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
        return SearchForm(self.parameters), StudyFilter(self.filters, Study.objects.all())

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
    def _matching(self) -> QuerySet[Study]:
        if self.problems:
            return Study.objects.none()
        if not self.is_narrowed:
            return Study.objects.all()
        words, filters = self._forms
        return search(filters.qs, words.cleaned_data["q"])

    def counts(self) -> tuple[int, int]:
        """Count the studies that are listed, and the archived ones that match but are hidden."""
        found = self._matching.aggregate(all=Count("pk"), archived=Count("archived_at"))
        hidden = found["archived"] if self.hides_archived else 0
        return found["all"] - hidden, hidden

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

    def studies(self) -> QuerySet[Study]:
        studies = self._matching.filter(archived_at=None) if self.hides_archived else self._matching
        if not (column := COLUMNS.get(self.sort.removeprefix("-"))):
            return studies.order_by(Case(When(_IS_OPEN, then=0), default=1), "-id")
        order = column.order.desc if self.sort.startswith("-") else column.order.asc
        return studies.order_by(order(nulls_last=True), "-id")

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
