"""A form field for a date and time, which stays right when the clocks change."""

from datetime import UTC, datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

_FOLD_CHOICES = [
    ("", "Choose"),
    ("0", "Before the clocks went back"),
    ("1", "After they went back"),
]


def _offsets_differ(local: datetime) -> bool:
    return local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()


def _parse(text: str) -> datetime | None:
    try:
        local = datetime.fromisoformat(text)
    except ValueError:
        return None
    return local.replace(tzinfo=timezone.get_current_timezone()) if 1 < local.year < 9999 else None


class LocalDateTimeInput(forms.MultiWidget):
    """A date and time input, with a choice of before or after for a time that came twice."""

    def __init__(self) -> None:
        super().__init__(
            {
                "": forms.TextInput({"type": "datetime-local"}),
                "pass": forms.Select(choices=_FOLD_CHOICES),
            }
        )

    def decompress(self, value: datetime | str | None) -> list[str]:
        # A page that is filled in from its address gives the time as it was typed.
        if not isinstance(value, datetime):
            return [value or "", ""]
        local = timezone.localtime(value)
        return [f"{local:%Y-%m-%dT%H:%M}", str(local.fold) if _offsets_differ(local) else ""]

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        time, choice = context["widget"]["subwidgets"]
        local = _parse(time["value"] or "")
        if local and _offsets_differ(local):
            choice["attrs"]["aria-label"] = "Which of the two"
        else:
            context["widget"]["subwidgets"] = [time]
        return context

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"


class LocalDateTimeField(forms.Field):
    """A field that takes a local time to the minute, and cleans it to UTC."""

    widget = LocalDateTimeInput

    def to_python(self, value: Any) -> datetime | None:
        text, fold = value
        if not text:
            return None
        if (local := _parse(text)) is None:
            raise ValidationError("Enter a date and a time.")
        if _offsets_differ(local):
            if local.timestamp() > local.replace(fold=1).timestamp():
                raise ValidationError("The clocks skipped that time.")
            if fold not in {"0", "1"}:
                raise ValidationError(
                    "That time came twice, as the clocks went back. Choose which."
                )
            local = local.replace(fold=int(fold))
        return local.astimezone(UTC)
