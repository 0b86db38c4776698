"""The codes that name equipment and batches: their natural order, and ranges of them."""

import re
from typing import TYPE_CHECKING, Any

from django.core.exceptions import ValidationError
from django.db import models

LONGEST_RANGE = 200

_NUMBER = re.compile(r"[0-9]+")
_RANGE = re.compile(
    r"(?P<prefix>.*?)(?P<first>[0-9]+)(?P<suffix>[^0-9]*?) +to +"
    r"(?P=prefix)?(?P<last>[0-9]+)(?P=suffix)",
    re.IGNORECASE,
)

if TYPE_CHECKING:
    _CharField = models.CharField[str, str]
else:
    _CharField = models.CharField


def natural_key(code: str) -> str:
    """Return a text by which H2 sorts before H10. Each number is led by its length."""

    def with_length(match: re.Match[str]) -> str:
        digits = match[0].lstrip("0")
        return f"{len(digits):02}{digits}"

    return _NUMBER.sub(with_length, code.lower())


class CodeOrderField(_CharField):
    """A field that holds the natural key of its record's `code`, for the database to sort by."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.update(max_length=200, default="", editable=False, blank=True)
        super().__init__(**kwargs)

    def pre_save(self, model_instance: Any, add: bool) -> str:
        setattr(model_instance, self.attname, key := natural_key(model_instance.code))
        return key


def expand_range(text: str) -> list[str]:
    """Return the codes of a range such as "H1 to H30". Any other text is one code."""
    if not (match := _RANGE.fullmatch(text.strip())):
        if re.search(r"[0-9]\S* +to +\S*[0-9]", text, re.IGNORECASE):
            raise ValidationError("The two ends of a range differ only in a number: H1 to H30.")
        return [text]
    first, last = int(match["first"]), int(match["last"])
    if not first <= last < first + LONGEST_RANGE:
        raise ValidationError(f"A range runs upwards, and has at most {LONGEST_RANGE} codes.")
    width = len(match["first"])
    return [f"{match['prefix']}{n:0{width}}{match['suffix']}" for n in range(first, last + 1)]
