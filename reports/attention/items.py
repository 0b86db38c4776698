"""What needs attention in the whole laboratory, in a number of queries that does not grow."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

from django.db.models import QuerySet
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import formats
from django.utils.text import capfirst

from ageing.bench.jobs import calibrations_due
from ageing.ovens.models import Calibration
from ageing.studies.models import DamageReport, RegisterEntry
from endurance.wording import celsius, series
from reports.attention.models import RaisedFinding
from reports.issuing.models import Submission

_IN_SUMMARY = 5
_COUNTED_IN_SUMMARY = 20
_SET = "specimen__specimen_set"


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


# These are built once, because building a query takes longer than running it.
_SUBMISSIONS = (
    Submission.objects.waiting()
    .order_by("id")
    .values_list("pk", Coalesce("study__title", "comparison__title", "change__title"), "customer")
)
_DAMAGE_REPORTS = DamageReport.objects.filter(
    decision="", **{f"{_SET}__exclusion_reason": "", f"{_SET}__study__archived_at": None}
).values_list(
    "pk",
    "description",
    "specimen__position",
    f"{_SET}__temperature_c",
    f"{_SET}__voltage",
    f"{_SET}__study",
    f"{_SET}__study__title",
)
_FINDINGS = (
    RaisedFinding.objects.asking()
    .order_by("-raised_at", "id")
    .values(
        "study__title", "id", "study_id", "severity", "early", "temperature_c", "title", "message"
    )
)
_SETS_TO_STOP = (
    RegisterEntry.objects.filter(has_sets_to_stop=True)
    .order_by("-study_id")
    .values_list("study", "study__title", "sets_to_stop")
)


def _submission_item(row: Any) -> Item:
    pk, title, customer = row
    return Item(
        label="Report",
        text=f"{title}, for {Submission(customer=customer).customer_name}",
        action="Review",
        url=reverse("submission", args=[pk]),
    )


def _damage_item(row: Any) -> Item:
    pk, description, position, temperature_c, voltage, study_id, title = row
    where = f" at {celsius(temperature_c)}" if voltage is None else ""
    return Item(
        label="Specimen",
        text=f"Damage to specimen {position}{where}",
        detail=description,
        study_id=study_id,
        study_title=title,
        action="Decide",
        url=reverse("damage-decide", args=[pk]),
    )


def _finding_item(row: Any) -> Item:
    values = dict(row)
    study_title = values.pop("study__title")
    finding = RaisedFinding(**values)
    return Item(
        label=finding.label,
        style=finding.style,
        text=str(finding),
        detail=finding.message,
        study_id=finding.study_id,
        study_title=study_title,
        action="Acknowledge",
        url=f"{reverse('acknowledge', args=[finding.study_id])}?finding={finding.pk}",
    )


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
        _SUBMISSIONS.all,
        _submission_item,
    ),
    Category(
        "specimens",
        "Specimens waiting for a decision",
        "specimen",
        "specimens",
        _DAMAGE_REPORTS.all,
        _damage_item,
    ),
    Category(
        "findings",
        "New findings and early warnings",
        "finding",
        "findings",
        _FINDINGS.all,
        _finding_item,
    ),
    Category(
        "sets",
        "Sets ready to stop",
        "study with sets to stop",
        "studies with sets to stop",
        _SETS_TO_STOP.all,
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
    """A category with its first rows. There may be more if it `is_cut`."""

    category: Category
    rows: list[Any]
    is_cut: bool

    @classmethod
    def of(cls, category: Category, most: int) -> Self:
        rows = list(category.rows()[: most + 1])
        return cls(category, rows[:most], len(rows) > most)

    @cached_property
    def items(self) -> list[Item]:
        return list(map(self.category.item, self.rows))

    @property
    def total(self) -> int:
        return self.category.rows().count() if self.is_cut else len(self.rows)

    @property
    def count_text(self) -> str:
        noun = self.category.singular if len(self.rows) == 1 else self.category.plural
        return f"{'over ' if self.is_cut else ''}{len(self.rows)} {noun}"


def groups(most: int) -> list[Group]:
    """List each category that has anything."""
    return [group for each in CATEGORIES if (group := Group.of(each, most)).rows]


class Summary(NamedTuple):
    groups: list[Group]
    items: list[Item]


def summary() -> Summary:
    """Pick the few items that stand above the register, with one of each category at least."""
    found = groups(_COUNTED_IN_SUMMARY)
    spare = _IN_SUMMARY - len(found)
    items: list[Item] = []
    for group in found:
        shown = group.rows[: 1 + spare]
        spare -= len(shown) - 1
        items += map(group.category.item, shown)
    return Summary(found, items)
