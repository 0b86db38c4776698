"""Numbers with their units. An unknown value shows as a dash."""

from django import template

from endurance import wording

register = template.Library()
UNKNOWN = "–"


def _unbroken(text: str) -> str:
    return text.replace(" ", "\N{NO-BREAK SPACE}")


@register.filter
def number(value: float | None, places: int = 2) -> str:
    return UNKNOWN if value is None else wording.number(value, places)


@register.filter
def fixed(value: float | None, places: int = 1) -> str:
    return UNKNOWN if value is None else f"{value:.{places}f}"


@register.filter
def hours(value: float | None) -> str:
    return UNKNOWN if value is None else _unbroken(wording.hours(value))


@register.filter
def celsius(value: float | None) -> str:
    return UNKNOWN if value is None else _unbroken(wording.celsius(value))


@register.filter
def days(value_h: float) -> str:
    return _unbroken(wording.count(round(value_h / 24, 1), "day"))


@register.filter
def series(items: list[int]) -> str:
    return wording.series(items) if items else "none"
