"""Numbers, units and lists as people read them."""

from collections.abc import Iterable


def number(value: float, places: int = 2) -> str:
    """At most `places` decimals, and digits grouped in threes from 10 000 on."""
    grouping = "," if abs(value) >= 10_000 else ""
    text = f"{value:z{grouping}.{places}f}".replace(",", "\N{NO-BREAK SPACE}")
    return text.rstrip("0").rstrip(".") if places else text


def hours(value: float) -> str:
    return f"{number(value, 2 if value < 1000 else 1)} h"


def celsius(value: float) -> str:
    return f"{number(value)} °C"


def count(how_many: float, noun: str) -> str:
    return f"{number(how_many)} {noun}{'' if how_many == 1 else 's'}"


def series(items: Iterable[object]) -> str:
    """A list as in a sentence: "3, 7 and 12"."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def numbered(noun: str, numbers: Iterable[int]) -> str:
    """Either "cycle 3" or "cycles 3 and 7"."""
    ordered = sorted(numbers)
    return f"{noun}{'' if len(ordered) == 1 else 's'} {series(ordered)}"
