"""The numbers within a text, such as the 200 of the title "Ageing at 200 °C"."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from endurance.files import units, vocabulary

_TOLERANCE = re.compile(r"\s*(?:±|\+/?-)\s*\d+(?:[.,]\d+)?\)?")
_DIGITS = re.compile(r"((?:(?<!\d)\d{1,2} (?=\d{3} ?h)|^\d{1,2} (?=\d{3}$))?\d+(?:[.,]\d+)*)")
_DEGREE = re.compile(r"\s*(?:Â?[°˚ø¡度\ufffd]|deg|o ?(?:C|(?-i:F))\b)", re.IGNORECASE)
_UNIT_SPELLING = re.compile(r"\s*(?:[°˚]|deg\w*\.?)? ?[^\W\d]*(?:/mm)?", re.IGNORECASE)


@dataclass(frozen=True)
class Quantity:
    """A number in a text, with the words on either side that belong to it."""

    before: str
    digits: str
    after: str
    unit: str | None
    """The unit that directly follows the number."""

    @property
    def pattern(self) -> str:
        """The words with # for the number, by which it is known in another block or file."""
        return " ".join(f"{self.before}#{self.after}".split())

    @property
    def size(self) -> float:
        """The number, near enough to judge it by: a mark before three digits groups them."""
        digits = re.sub(r" |[.,](?=\d{3}(?!\d))", "", self.digits).replace(",", ".")
        return float(digits) if digits.count(".") < 2 else 0

    @property
    def has_degree_sign(self) -> bool:
        """Whether the number is surely a temperature, as that of "MW 35C" is not."""
        return bool(_DEGREE.match(self.after))


@lru_cache(maxsize=4096)
def quantities_in(text: str) -> tuple[Quantity, ...]:
    """Return the numbers in a text, without tolerances such as the 2 of "200 ± 2 °C"."""
    plain = _TOLERANCE.sub("", unicodedata.normalize("NFKC", text[:300].replace("º", "°")))
    parts = _DIGITS.split(plain)
    found = []
    before = parts[0]
    for n in range(1, len(parts), 2):
        is_last = n + 2 == len(parts)
        after, next_before = _divided(parts[n + 1], is_last=is_last)
        found.append(Quantity(before.lstrip(), parts[n], after.rstrip(), _unit_at_start(after)))
        before = next_before
    return tuple(found)


def quantity_of(text: str, known: Collection[str]) -> Quantity | None:
    """Return a text's only number with one of these units or, without any, its only number."""
    found = quantities_in(text)
    fitting = [each for each in found if each.unit in known] or found
    return fitting[0] if len(fitting) == 1 else None


def _divided(between: str, *, is_last: bool) -> tuple[str, str]:
    """Divide the words between two numbers: up to a comma they belong to the first."""
    if len(clauses := re.split(r"[,;、]", between)) > 1:
        return clauses[0], clauses[-1]
    if is_last:
        return between, ""
    spelling = _UNIT_SPELLING.match(between)
    end = spelling.end() if spelling and _unit_at_start(between) else 0
    return between[:end], between[end:]


def _unit_at_start(after: str) -> str | None:
    found = vocabulary.terms(after) if re.match(r"\s*(?:[^\W\d]|[°˚¡\ufffd])", after) else []
    unit = units.unit_of(found[0]) if found else None
    if _DEGREE.match(after):
        return unit if unit in units.TEMPERATURE else "°C"
    return unit
