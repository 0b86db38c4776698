"""Numbers, units and lists as people read them."""

import math
from collections.abc import Iterable


def number(value: float, places: int = 2) -> str:
    """Format a number with at most `places` decimals, grouping digits from 10 000 on."""
    grouping = "," if abs(value) >= 10_000 else ""
    text = f"{value:z{grouping}.{places}f}".replace(",", "\N{NO-BREAK SPACE}")
    return text.rstrip("0").rstrip(".") if places else text


def hours(value: float) -> str:
    """Format a time in hours, with at most two decimals, or one from 1000 h on."""
    return f"{number(value, 2 if value < 1000 else 1)} h"


def celsius(value: float) -> str:
    """Format a temperature in °C, with at most two decimals."""
    return f"{number(value)} °C"


def count(how_many: float, noun: str) -> str:
    """Format a number with its noun, which takes an "s" unless the number is 1."""
    return f"{number(how_many)} {noun}{'' if how_many == 1 else 's'}"


def series(items: Iterable[object]) -> str:
    """Join one or more items as in a sentence: "3, 7 and 12"."""
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def numbered(noun: str, numbers: Iterable[int]) -> str:
    """Name things by their numbers, as in "cycle 3" or "cycles 3 and 7"."""
    ordered = sorted(numbers)
    return f"{noun}{'' if len(ordered) == 1 else 's'} {series(ordered)}"


def rounded_cycle_h(value_h: float) -> float:
    """Round an advised cycle length: to weeks from 5 on, days from 4 on, and hours from 10 on."""
    # Whole weeks end on the weekday on which they began.
    if value_h >= 5 * 168:
        return round(value_h / 168) * 168
    if value_h >= 96:
        return round(value_h / 24) * 24
    return round(value_h) if value_h >= 10 else round(value_h, 2)


def cycle_length(value_h: float) -> str:
    """Format an advised cycle length without false precision."""
    rounded_h = rounded_cycle_h(value_h)
    return hours(rounded_h) + (f" ({count(rounded_h / 24, 'day')})" if value_h >= 96 else "")


def rough_hours(value_h: float) -> str:
    """Format an estimated time in hours to three significant digits."""
    return f"{number(float(f'{value_h:.3g}'), 4)} h"


def rounded_down(value: float, places: int) -> str:
    """Format a number rounded down, so that one below a limit is not shown as reaching it."""
    return number(math.floor(value * 10**places) / 10**places, places)


def chance(probability: float) -> str:
    """Format a probability from 0 to 1 to the nearest 5 %, and never as a certainty."""
    if probability > 0.95:
        return "over 95 %"
    return "under 5 %" if probability < 0.05 else f"about {round(probability * 20) * 5} %"


def figure(value: float, digits: int = 5) -> str:
    """Format a measured value of any magnitude, such as 0.0035 or 2e+14."""
    return f"{value:z.{digits}g}"


def index_text(index_c: float, thermal_class: float | None = None) -> str:
    """Format an index to one decimal, or to two if it would seem to reach a class it is below."""
    if thermal_class is not None and index_c < thermal_class <= round(index_c, 1):
        return f"{math.floor(round(index_c * 100, 9)) / 100:.2f}"
    return f"{index_c:z.1f}"


def life_hours(value_h: float) -> str:
    """Format a calculated life in hours: whole from 1000 h on, and to one decimal from 100 h."""
    return f"{number(value_h, 0 if value_h >= 1000 else 1 if value_h >= 100 else 2)} h"


def capitalised(text: str) -> str:
    """Return a text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
