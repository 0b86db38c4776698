from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.utils.deconstruct import deconstructible

from endurance import DataError, limits


@contextmanager
def data_errors_as_validation_errors() -> Iterator[None]:
    try:
        yield
    except DataError as error:
        raise ValidationError(list(error.problems)) from None


@deconstructible
class Within:
    """A validator for one of `endurance.limits`, by name so that moving one needs no migration."""

    def __init__(self, limit: str) -> None:
        self.limit = limit

    def __call__(self, value: float) -> None:
        with data_errors_as_validation_errors():
            getattr(limits, self.limit).check(value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Within) and other.limit == self.limit
