"""Reading numbers as people type them."""

import re
from decimal import Decimal

from endurance.errors import DataError

_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e\+?\d\d?|e-\d{1,3})?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}(?P<gap>[ ',.])\d{3}((?P=gap)\d{3})*((?!(?P=gap))[.,]\d+)?", re.ASCII
)


def parse_number(text: str, *, thousands_marks: str = ",") -> Decimal:
    """Read a number with a decimal point or comma.

    `thousands_marks` are the marks that might also group thousands here. A number that reads both
    ways, such as "1,176", is refused.
    """
    typed = " ".join(text.split()).replace("\N{MINUS SIGN}", "-")
    plain = _PLAIN.fullmatch(typed)
    grouped = _GROUPED.fullmatch(typed)
    if plain and grouped and grouped["gap"] in thousands_marks:
        whole, fraction = typed.split(grouped["gap"])
        decimal = f"{whole}.{fraction}"
        unmistakable = decimal + "0" if "." in thousands_marks else decimal
        raise DataError(
            f"Does “{typed}” mean {whole}{fraction} or {decimal}? "
            f"Write {whole}{fraction} or {unmistakable}."
        )
    if plain:
        return Decimal(typed.replace(",", "."))
    if grouped:
        return Decimal(typed.replace(grouped["gap"], "").replace(",", "."))
    raise DataError(f"“{typed[:40]}” is not a number.")
