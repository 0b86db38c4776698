"""Positions as a technician types them: "3 7 12-14"."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from endurance import limits

# static/js/holder.js reads the same forms, to mark the grid while one types.
_DASH = re.compile(r"\s*[-–]\s*")
_SEPARATOR = re.compile(r"[\s,;]+")
_RANGE = re.compile(r"(\d{1,4})(?:-(\d{1,4}))?", re.ASCII)
_BARCODE = re.compile(r"\b0\d\d+", re.ASCII)


def parse_positions(text: str) -> list[int]:
    positions: list[int] = []
    for part in filter(None, _SEPARATOR.split(_DASH.sub("-", text))):
        match = _RANGE.fullmatch(part)
        if not match:
            raise ValidationError(f"“{part[:20]}” is not a position. Type them like 3 7 12-14.")
        first = int(match[1])
        last = int(match[2] or match[1])
        if last < first:
            raise ValidationError(f"“{part}” runs backwards. Put the lower position first.")
        positions += range(first, last + 1)
        if len(positions) > limits.SPECIMENS.high:
            raise ValidationError(f"“{part}” makes more positions than any set has.")
    return positions


class PositionsField(forms.Field):
    widget = forms.TextInput({"autocomplete": "off", "placeholder": "None", "maxlength": 2000})

    def to_python(self, value: Any) -> list[int]:
        return parse_positions(value or "")

    def prepare_value(self, value: Any) -> Any:
        return " ".join(map(str, value)) if isinstance(value, list) else value


class FailedPositionsField(PositionsField):
    def to_python(self, value: Any) -> list[int]:
        # Nobody types a position so, but a scanner does, and "012" would fail specimen 12.
        if code := _BARCODE.search(value or ""):
            raise ValidationError(
                f"“{code[0][:20]}” looks like a barcode. Type positions like 3 7 12-14."
            )
        return super().to_python(value)
