"""What needs attention in the whole laboratory, in a number of queries that does not grow."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import formats
from django.utils.text import capfirst

from ageing.bench.jobs import calibrations_due
from ageing.ovens.models import Calibration
from ageing.studies.models import DamageReport, RegisterEntry
from endurance.wording import series
from reports.attention.models import RaisedFinding
from reports.issuing.models import Submission

_IN_SUMMARY = 5


@dataclass(frozen=True, kw_only=True)
class Item:
    label: str
    style: str = "waits"
    text: str
    detail: str = ""
    study_id: int | None = None
    study_title: str = ""
    action: str
    url: str


def _submissions() -> QuerySet[Any]:
    title = Coalesce("study__title", "comparison__title", "change__title")
    waiting = Submission.objects.waiting().order_by("id")
    return waiting.values_list("pk", title, "customer")


def _submission_item(row: Any) -> Item:
    pk, title, customer = row
    return Item(
        label="Report",
        text=f"{title}, for {Submission(customer=customer).customer_name}",
        action="Review",
        url=reverse("submission", args=[pk]),
    )


def _damage_reports() -> QuerySet[Any]:
    reports = DamageReport.objects.filter(
        decision="",
        specimen__specimen_set__exclusion_reason="",
        specimen__specimen_set__study__archived_at=None,
    )
    return reports.select_related("specimen__specimen_set__study")


def _damage_item(report: DamageReport) -> Item:
    specimen_set = report.specimen.specimen_set
    return Item(
        label="Specimen",
        text=f"Damage to {report.specimen} at {specimen_set}",
        detail=report.description,
        study_id=specimen_set.study_id,
        study_title=specimen_set.study.title,
        action="Decide",
        url=reverse("damage-decide", args=[report.pk]),
    )


def _findings() -> QuerySet[Any]:
    return (
        RaisedFinding.objects.asking()
        .annotate(study_title=F("study__title"))
        .order_by("-raised_at", "id")
    )


def _finding_item(finding: Any) -> Item:
    return Item(
        label=finding.label,
        style=finding.style,
        text=str(finding),
        detail=finding.message,
        study_id=finding.study_id,
        study_title=finding.study_title,
        action="Acknowledge",
        url=f"{reverse('acknowledge', args=[finding.study_id])}?finding={finding.pk}",
    )


def _sets_to_stop() -> QuerySet[Any]:
    entries = RegisterEntry.objects.filter(has_sets_to_stop=True, study__archived_at=None)
    return entries.order_by("-study_id").values_list("study", "study__title", "sets_to_stop")


def _stop_item(row: Any) -> Item:
    study_id, title, sets = row
    only_one = len(sets) == 1
    names = series([name for _, name in sets])
    return Item(
        label="Set",
        text=f"The {names} set is ready to stop"
        if only_one
        else f"The {names} sets are ready to stop",
        study_id=study_id,
        study_title=title,
        action="Stop" if only_one else "Open",
        url=reverse("set-stop", args=[sets[0][0]])
        if only_one
        else reverse("study", args=[study_id]),
    )


def _calibration_item(calibration: Calibration) -> Item:
    equipment = calibration.equipment
    state = "was due on" if calibration.overdue else "is due on"
    return Item(
        label="Calibration",
        style="error" if calibration.overdue else "waits",
        text=f"{capfirst(equipment._meta.verbose_name)} {equipment} {state} "
        + formats.date_format(calibration.due_on),
        action="Open",
        url=equipment.get_absolute_url(),
    )


class Category(NamedTuple):
    key: str
    heading: str
    singular: str
    plural: str
    rows: Callable[[], QuerySet[Any]]
    item: Callable[[Any], Item]


CATEGORIES = [
    Category(
        "reports",
        "Reports waiting for approval",
        "report",
        "reports",
        _submissions,
        _submission_item,
    ),
    Category(
        "specimens",
        "Specimens waiting for a decision",
        "specimen",
        "specimens",
        _damage_reports,
        _damage_item,
    ),
    Category(
        "findings",
        "New findings and early warnings",
        "finding",
        "findings",
        _findings,
        _finding_item,
    ),
    Category(
        "sets",
        "Sets ready to stop",
        "study with sets to stop",
        "studies with sets to stop",
        _sets_to_stop,
        _stop_item,
    ),
    Category(
        "calibrations",
        "Calibrations due",
        "calibration",
        "calibrations",
        calibrations_due,
        _calibration_item,
    ),
]


@dataclass(frozen=True)
class Group:
    category: Category
    items: list[Item]
    total: int

    @classmethod
    def of(cls, category: Category, most: int) -> "Group":
        rows = category.rows()
        items = [category.item(each) for each in rows[:most]]
        return cls(category, items, len(items) if len(items) < most else rows.count())

    @property
    def count_text(self) -> str:
        return f"{self.total} {self.category.singular if self.total == 1 else self.category.plural}"


def groups(most: int) -> list[Group]:
    """List each category that has anything, with its first items."""
    return [group for each in CATEGORIES if (group := Group.of(each, most)).total]


class Summary(NamedTuple):
    groups: list[Group]
    items: list[Item]


def summary() -> Summary:
    """Pick the few items that stand above the register, with one of each category at least."""
    found = groups(_IN_SUMMARY)
    spare = _IN_SUMMARY - len(found)
    items = []
    for group in found:
        shown = group.items[: 1 + spare]
        spare -= len(shown) - 1
        items += shown
    return Summary(found, items)
