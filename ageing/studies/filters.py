"""The filters of the register, which its page, its exports and the API's list of studies share."""

from typing import Any

import django_filters
from django.db.models import Q, QuerySet

from ageing.studies.models import STATUS_CHOICES, RegisterEntry, Study
from core.api.filters import BooleanFilter, FilterSet, IdFilter

FAILED = "failed"
_FAILURES = [RegisterEntry.Result.BELOW_CLASS, RegisterEntry.Result.NOT_VALID]
_PASSED, *_OTHER_RESULTS = RegisterEntry.Result.choices
RESULT_CHOICES = [_PASSED, (FAILED, "Failed: below class or not valid"), *_OTHER_RESULTS]
_MOST_WORDS = 12
_MOST_DIGITS = 18


def search(studies: QuerySet[Study], text: str) -> QuerySet[Study]:
    """Keep the studies in which every word is found, or is the study's number, as 17 or #17."""
    for word in text.split()[:_MOST_WORDS]:
        found = Q(register_entry__search_text__contains=word.casefold())
        digits = word.removeprefix("#")
        if digits.isascii() and digits.isdigit() and len(digits) < _MOST_DIGITS:
            found |= Q(pk=int(digits))
        studies = studies.filter(found)
    return studies


class StudyFilter(FilterSet):
    status = django_filters.ChoiceFilter("evaluation__status", choices=STATUS_CHOICES)
    changed_since = django_filters.IsoDateTimeFilter("changed_at", lookup_expr="gte")
    archived = BooleanFilter("archived_at", lookup_expr="isnull", exclude=True)
    stage = django_filters.ChoiceFilter(
        "register_entry__stage", choices=RegisterEntry.Stage.choices
    )
    result = django_filters.ChoiceFilter(choices=RESULT_CHOICES, method="filter_result")
    deviations = BooleanFilter("register_entry__has_deviations")
    year = IdFilter(method="filter_year", help_text="The year in which it ended.")
    started_from = django_filters.DateFilter("register_entry__started_on", lookup_expr="gte")
    started_to = django_filters.DateFilter("register_entry__started_on", lookup_expr="lte")
    ended_from = django_filters.DateFilter("register_entry__ended_on", lookup_expr="gte")
    ended_to = django_filters.DateFilter("register_entry__ended_on", lookup_expr="lte")
    thermal_class = IdFilter(method="filter_class")
    enamel = django_filters.CharFilter(
        "wire_batch__enamel", lookup_expr="iexact", help_text="The whole name, in either case."
    )
    maker = django_filters.CharFilter(method="filter_maker", help_text="A part of the name.")
    customer = django_filters.CharFilter(
        "register_entry__customer",
        lookup_expr="icontains",
        help_text="A part of the name, on the batch or on a report.",
    )
    responsible = django_filters.CharFilter("responsible__username", help_text="A username.")
    external_reference = django_filters.CharFilter()

    lenient_filters = {
        *("stage", "result", "year", "thermal_class", "enamel", "maker", "customer"),
        *("started_from", "started_to", "ended_from", "ended_to"),
        *("responsible", "external_reference"),
    }

    class Meta:
        model = Study
        fields = ["kind", "wire_batch", "material"]

    def filter_result(self, studies: QuerySet[Study], name: str, result: str) -> Any:
        return studies.filter(
            register_entry__result__in=_FAILURES if result == FAILED else [result]
        )

    def filter_year(self, studies: QuerySet[Study], name: str, year: int) -> Any:
        is_year = 1 <= year <= 9999
        return studies.filter(register_entry__ended_on__year=year) if is_year else studies.none()

    def filter_class(self, studies: QuerySet[Study], name: str, value: int) -> Any:
        return studies.filter(Q(wire_batch__thermal_class=value) | Q(material__thermal_class=value))

    def filter_maker(self, studies: QuerySet[Study], name: str, text: str) -> Any:
        return studies.filter(
            Q(wire_batch__maker__icontains=text) | Q(material__maker__icontains=text)
        )
