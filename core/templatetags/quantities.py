"""Numbers with their units. An unknown value shows as a dash."""

import re

from django import template

from endurance import wording

register = template.Library()
UNKNOWN = "–"


@register.filter
def unbroken(text: str) -> str:
    """Keep each number on one line with its unit, and each date in one piece."""
    text = re.sub(
        r"\b(\d\d?) ([A-Z][a-z]{2}) (\d{4})\b",
        "\\1\N{NO-BREAK SPACE}\\2\N{NO-BREAK SPACE}\\3",
        text,
    )
    return re.sub(r"(?<=\d) (?=%|(h|°C|K|days?)\b)", "\N{NO-BREAK SPACE}", text)


@register.filter
def number(value: float | None, places: int = 2) -> str:
    return UNKNOWN if value is None else wording.number(value, places)


@register.filter
def fixed(value: float | None, places: int = 1) -> str:
    return UNKNOWN if value is None else f"{value:.{places}f}"


@register.filter
def index(value: float | None, thermal_class: float | None = None) -> str:
    return UNKNOWN if value is None else wording.index_text(value, thermal_class or None)


@register.filter
def hours(value: float | None) -> str:
    return UNKNOWN if value is None else unbroken(wording.hours(value))


@register.filter
def celsius(value: float | None) -> str:
    return UNKNOWN if value is None else unbroken(wording.celsius(value))


@register.filter
def days(value_h: float) -> str:
    return unbroken(wording.count(round(value_h / 24, 1), "day"))


@register.filter
def series(items: list[int]) -> str:
    return wording.series(items) if items else "none"


@register.filter
def figure(value: float | None, digits: int = 5) -> str:
    return UNKNOWN if value is None else wording.figure(value, digits)


@register.filter
def rough(value: float) -> str:
    return wording.number(float(f"{value:.2g}"), 4)
