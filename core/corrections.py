"""Which fields of a record bear on a result, and what they held before they were changed.

A model lists its `harmless_fields`. Every other field bears on the result, and so does a new one
until someone lists it. Changing one once there are results is a correction. It is a deviation too,
unless the model names it among these:

- `naming_fields`, which a report prints, but nothing is calculated from or judged by;
- `fillable_fields`, while the change only fills in a blank.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from django.db import models

from core.history import Change, FieldChange
from endurance.deviations import NO_REASON, Deviation, DeviationRule
from endurance.wording import series


def bearing_fields(model: type[models.Model], names: Iterable[str]) -> set[str]:
    """Return those of the names that are not listed as harmless."""
    return set(names) - set(getattr(model, "harmless_fields", ()))


def without_harmless_fields(change: Change) -> Change:
    bearing = bearing_fields(change.model, (each.name for each in change.fields))
    return replace(change, fields=[each for each in change.fields if each.name in bearing])


@dataclass(frozen=True)
class Rewrite:
    """The values of one record that differ from those before some changes, and those changes."""

    fields: Sequence[FieldChange]
    changes: Sequence[Change]

    def undo(self, record: models.Model) -> None:
        """Give an instance its earlier values, in memory alone."""
        for each in self.fields:
            field = record._meta.get_field(each.name)
            setattr(record, getattr(field, "attname", each.name), each.old)

    def deviation(self, rule: DeviationRule, when: str) -> Deviation:
        """Describe the rewrite. Its parameters are the earlier values."""
        listed = "; ".join(f"{x.label} from {x.old_text} to {x.new_text}" for x in self.fields)
        deviation = rule.deviation(
            f"Changed {when}: {listed}.",
            reasons=(each.reason or NO_REASON for each in self.changes),
            parameters={each.name: each.old for each in self.fields},
        )
        return replace(deviation, by=authors(self.changes))


def rewrite_in(newest_first: Sequence[Change], *, ignoring: Iterable[str] = ()) -> Rewrite | None:
    """Return what the changes of one record come to, unless it is harmless or has been undone."""
    edits = [without_harmless_fields(x) for x in newest_first[::-1] if x.action == "changed"]
    if not edits:
        return None
    model = edits[0].model
    skipped = {*ignoring, *getattr(model, "naming_fields", ())}
    net: dict[str, FieldChange] = {}
    for field in (x for change in edits for x in change.fields if x.name not in skipped):
        first = net.get(field.name)
        fills_in = field.old in (None, "") and field.name in getattr(model, "fillable_fields", ())
        if first:
            net[field.name] = replace(field, old=first.old, old_text=first.old_text)
        elif not fills_in:
            net[field.name] = field
    fields = [each for each in net.values() if each.old != each.new]
    names = {each.name for each in fields}
    changes = [change for change in edits if names & {each.name for each in change.fields}]
    return Rewrite(fields, changes) if fields else None


def authors(changes: Iterable[Change]) -> str | None:
    names = dict.fromkeys(str(each.by) for each in changes if each.by)
    return series(names) if names else None
