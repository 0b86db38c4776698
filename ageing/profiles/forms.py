from typing import Any

from django import forms

from ageing.profiles.fields import TableField
from core.forms.base import NumberField, ReasonField
from endurance import Profile
from endurance.profiles.documents import MAX_CLAUSE, MAX_NAME, profile_values
from endurance.profiles.editions import EDITIONS
from endurance.profiles.profile import CLAUSE_TOPICS, TABLES
from presentation.sections.profile import SHAPES_LABEL, TABLE_COLUMNS, TABLE_TITLES
from specimens.models import Shape

_CLAUSE = "clause_"
_MAY_BE_EMPTY = {"max_cycles", "last_changed_cycle"}


class NewProfileForm(forms.Form):
    """A form with every value of a profile, filled in from the one that is copied or edited."""

    name = forms.CharField(max_length=MAX_NAME, help_text="As reports will give it, with its year.")
    notes = forms.CharField(
        max_length=2000,
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="Such as which copy of the text the values come from.",
    )

    def __init__(self, *, profile: Profile, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        edition = EDITIONS[profile.based_on or profile.name]
        values = profile_values(profile)
        limits: dict[str, forms.Field] = {
            name: NumberField(
                label=setting.label,
                required=name not in _MAY_BE_EMPTY,
                help_text=f"The edition has {getattr(edition, name) or 'no limit'}.",
            )
            for name, setting in profile.settings.items()
        }
        tables: dict[str, forms.Field] = {
            name: TableField(
                row_type,
                label=TABLE_TITLES[name],
                help_text=f"A row on each line: {' · '.join(TABLE_COLUMNS[name])}.",
            )
            for name, row_type in TABLES.items()
            if name in values
        }
        if profile.for_wire:
            tables["shapes"] = forms.MultipleChoiceField(
                label=SHAPES_LABEL,
                choices=Shape.choices,
                widget=forms.CheckboxSelectMultiple,
                help_text="The tables are for round wire. For others, the batch gives the values.",
            )
        clauses: dict[str, forms.Field] = {
            _CLAUSE + topic: forms.CharField(
                label=CLAUSE_TOPICS[topic], max_length=MAX_CLAUSE, required=False, initial=label
            )
            for topic, label in profile.clauses.items()
        }
        self.groups = {"Limits": limits, "Tables": tables, "Clause numbers": clauses}
        self.fields.update(limits | tables | clauses)
        self.initial = {**values, **self.initial}

    def fieldsets(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self.groups.items()]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        labels = [name for name in data if name.startswith(_CLAUSE)]
        clauses = {name.removeprefix(_CLAUSE): data.pop(name) for name in labels}
        return data | {"clauses": clauses}


class ProfileForm(NewProfileForm):
    retired = forms.BooleanField(required=False, help_text="A retired standard takes no new study.")
    reason = ReasonField(required=False)
