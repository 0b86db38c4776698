"""What needs attention in the whole laboratory, read in four queries."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.text import capfirst

from ageing.bench.jobs import calibrations_due
from ageing.ovens.models import Calibration
from ageing.studies.models import RegisterEntry
from endurance.wording import series
from presentation.summary import day_text
from reports.attention.models import RaisedFinding
from reports.issuing.models import Submission

_SHOWN_IN_SUMMARY = 5
_COUNTED_IN_SUMMARY = 20

# These are built once, because building a query takes longer than running it.
_SUBMISSIONS = (
    Submission.objects.waiting()
    .filter(study__archived_at=None)
    .order_by("id")
    .values_list("pk", Coalesce("study__title", "comparison__title", "change__title"), "customer")
)
_FINDINGS = (
    RaisedFinding.objects.asking()
    .order_by("-raised_at", "id")
    .values(
        "study__title", "id", "study_id", "severity", "early", "temperature_c", "title", "message"
    )
)
_ENTRIES = (
    RegisterEntry.objects.filter(urgency__gt=0)
    .order_by("-urgency", "-study_id")
    .values_list("study", "study__title", "damage_reports", "sets_to_stop")
)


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


def _submission_item(row: Any) -> Item:
    pk, title, customer = row
    return Item(
        label="Report",
        text=f"{title}, for {Submission(customer=customer).customer_name}",
        action="Review",
        url=reverse("submission", args=[pk]),
    )


def _damage_item(row: Any) -> Item:
    study_id, title, pk, specimen, description = row
    return Item(
        label="Specimen",
        text=f"Damage to {specimen}",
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
    names, is_one = series([name for _, name in sets]), len(sets) == 1
    return Item(
        label="Set",
        text=f"The {names} {'set is' if is_one else 'sets are'} ready to stop",
        study_id=study_id,
        study_title=title,
        action="Stop" if is_one else "Open",
        url=reverse("set-stop", args=[sets[0][0]]) if is_one else reverse("study", args=[study_id]),
    )


def _calibration_item(calibration: Calibration) -> Item:
    equipment, is_overdue = calibration.equipment, calibration.overdue
    name = f"{capfirst(equipment._meta.verbose_name)} {equipment}"
    return Item(
        label="Calibration",
        style="error" if is_overdue else "waits",
        text=f"{name} {'was' if is_overdue else 'is'} due on {day_text(calibration.due_on)}",
        action="Open",
        url=equipment.get_absolute_url(),
    )


class Category(NamedTuple):
    key: str
    heading: str
    singular: str
    plural: str
    item: Callable[[Any], Item]


_CATEGORIES = [
    Category("reports", "Reports waiting for approval", "report", "reports", _submission_item),
    Category(
        "specimens", "Specimens waiting for a decision", "specimen", "specimens", _damage_item
    ),
    Category("findings", "New findings and early warnings", "finding", "findings", _finding_item),
    Category(
        "sets",
        "Sets ready to stop",
        "study with sets to stop",
        "studies with sets to stop",
        _stop_item,
    ),
    Category("calibrations", "Calibrations due", "calibration", "calibrations", _calibration_item),
]


def _rows(most: int) -> dict[str, list[Any]]:
    """Read at least `most` rows of each category, if it has that many."""
    entries = list(_ENTRIES[: 2 * most])
    return {
        "reports": list(_SUBMISSIONS[:most]),
        "specimens": [(pk, title, *each) for pk, title, damage, _ in entries for each in damage],
        "findings": list(_FINDINGS[:most]),
        "sets": [(pk, title, sets) for pk, title, _, sets in entries if sets],
        "calibrations": calibrations_due()[:most],
    }


@dataclass(frozen=True)
class Group:
    """A category with its first rows. There are more if it `is_cut`."""

    category: Category
    rows: list[Any]
    is_cut: bool

    @property
    def items(self) -> list[Item]:
        return list(map(self.category.item, self.rows))

    @property
    def count_text(self) -> str:
        noun = self.category.singular if len(self.rows) == 1 else self.category.plural
        return f"{'over ' if self.is_cut else ''}{len(self.rows)} {noun}"


def groups(most: int) -> list[Group]:
    """List each category that has anything."""
    found = _rows(most + 1)
    return [
        Group(each, rows[:most], len(rows) > most)
        for each in _CATEGORIES
        if (rows := found[each.key])
    ]


class Summary(NamedTuple):
    groups: list[Group]
    items: list[Item]


def summary() -> Summary:
    """Pick the few items that stand above the register, with one of each category at least."""
    found = groups(_COUNTED_IN_SUMMARY)
    spare = _SHOWN_IN_SUMMARY - len(found)
    items: list[Item] = []
    for group in found:
        shown = group.rows[: 1 + spare]
        spare -= len(shown) - 1
        items += map(group.category.item, shown)
    return Summary(found, items)
