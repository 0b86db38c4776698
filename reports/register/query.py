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

    def studies(self) -> QuerySet[Study]:
        studies = self._matching.filter(archived_at=None) if self.hides_archived else self._matching
        if not (column := COLUMNS.get(self.sort.removeprefix("-"))):
            return studies.order_by(Case(When(_IS_OPEN, then=0), default=1), "-id")
        order = column.order.desc if self.sort.startswith("-") else column.order.asc
        return studies.order_by(order(nulls_last=True), "-id")

    def headings(self) -> list[tuple[str, str, str]]:
        """Give each column its label, the query that sorts by it, and its `aria-sort`."""
        others = self.parameters.copy()
        for name in ("sort", "page"):
            others.pop(name, None)
        start = f"?{others.urlencode()}&sort=" if others else "?sort="
        headings = []
        for key, column in COLUMNS.items():
            state = {key: "ascending", f"-{key}": "descending"}.get(self.sort, "")
            descends = state == "ascending" if state else column.descends_first
            headings.append((column.label, f"{start}{'-' if descends else ''}{key}", state))
        return headings
