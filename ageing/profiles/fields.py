"""Form fields for a profile's tables, and for choosing a study's standard."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from django import forms

from ageing.profiles.models import ProfileVersion
from core.validators import data_errors_as_validation_errors
from endurance import Profile
from endurance.numbers import parse_number
from endurance.profiles.editions import EDITIONS, USUAL_EDITIONS
from presentation.sections.profile import row_cells


class TableField(forms.Field):
    """A table as text, with a row on each line and spaces between the numbers."""

    def __init__(self, row_type: type[Any], **kwargs: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": 9, "class": "tabular"}), **kwargs)
        self.names = [each.name for each in fields(row_type)]

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list):
            return value
        rows = list(map(row_cells, value))
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        lines = [line.replace(";", " ").split() for line in str(value or "").splitlines()]
        return [self._row(number, cells) for number, cells in enumerate(filter(None, lines), 1)]

    def _row(self, number: int, cells: list[str]) -> dict[str, Any]:
        with data_errors_as_validation_errors():
            numbers: list[Any] = [float(parse_number(x, thousands_marks="")) for x in cells]
        last = len(self.names) - 1
        if self.names[last] == "days" and len(numbers) > last:
            numbers[last:] = [numbers[last:]]
        if len(numbers) != len(self.names):
            raise forms.ValidationError(
                f"Row {number} has {len(cells)} numbers, and needs {len(self.names)}."
            )
        return dict(zip(self.names, numbers, strict=True))


class Standard(NamedTuple):
    """A choice of standard, as the two fields of a study hold it. Both are empty for the usual."""

    edition: str = ""
    profile_version: ProfileVersion | None = None

    @property
    def profile(self) -> Profile | None:
        return self.profile_version.profile if self.profile_version else EDITIONS.get(self.edition)

    @property
    def key(self) -> str:
        return str(self.profile_version.pk) if self.profile_version else self.edition


class StandardField(forms.ChoiceField):
    """A choice among the built-in editions and the laboratory's own profiles."""

    def __init__(
        self, *, standard: str | None = None, present: Standard | None = None, usual: str = ""
    ) -> None:
        """`standard` limits the choice to wire or to materials. `present` is always offered."""
        options = [
            *(
                Standard(edition=x.name)
                for x in EDITIONS.values()
                if x not in USUAL_EDITIONS.values()
            ),
            *(Standard(profile_version=each) for each in ProfileVersion.objects.offered()),
            *([present] if present and present.key else []),
        ]
        self.options: Mapping[str, Standard] = {
            each.key: each
            for each in options
            if each.profile and standard in (None, each.profile.standard)
        }
        editions = [x.name for key, x in USUAL_EDITIONS.items() if standard in (None, key)]
        choices = [(key, str(each.profile)) for key, each in self.options.items()]
        super().__init__(
            label="Standard",
            required=False,
            initial=present.key if present else "",
            choices=[("", usual or " or ".join(editions)), *choices],
        )

    def clean(self, value: Any) -> Standard:
        return self.options.get(super().clean(value), Standard())
