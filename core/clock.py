"""The time that goes on records. The demo moves it, to simulate a year in seconds."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, date, datetime, time, timedelta

from django.core.exceptions import ValidationError
from django.utils import formats, timezone

_ALLOWED_CLOCK_SKEW = timedelta(minutes=2)
_EARLIEST_YEAR = 1970
_FURTHEST_PLAN = timedelta(days=731)

_moved_to: ContextVar[datetime | None] = ContextVar("moved_to", default=None)


def now() -> datetime:
    return _moved_to.get() or timezone.now()


def this_minute() -> datetime:
    """Return the time without seconds, so that hours counted from it agree with the pages."""
    return minute_of(now())


def minute_of(moment: datetime) -> datetime:
    return moment.replace(second=0, microsecond=0)


@contextmanager
def moved_to(moment: datetime) -> Iterator[None]:
    token = _moved_to.set(moment)
    try:
        yield
    finally:
        _moved_to.reset(token)


def today() -> date:
    return timezone.localdate(now())


def start_of(day: date) -> datetime:
    """Return the laboratory's midnight before the day, in UTC."""
    return timezone.make_aware(datetime.combine(day, time())).astimezone(UTC)


def text(moment: datetime) -> str:
    return formats.date_format(timezone.localtime(moment), "DATETIME_FORMAT")


def check_period(field: str, start: datetime, end: datetime) -> None:
    check_order(field, start, end)
    check_past(field, end)


def check_order(field: str, start: datetime, end: datetime) -> None:
    # Timestamps are compared, as Python ignores clock changes between two times of one zone.
    if end.timestamp() < start.timestamp():
        raise ValidationError({field: f"That is before the start, {text(start)}."})


def check_past(field: str, moment: datetime) -> None:
    if moment > now() + _ALLOWED_CLOCK_SKEW:
        raise ValidationError({field: "That time is in the future."})
    check_plannable(field, moment)


def check_plannable(field: str, moment: datetime) -> None:
    if moment > now() + _FURTHEST_PLAN:
        raise ValidationError({field: "That is over two years in the future. Is the year right?"})
    if moment.year < _EARLIEST_YEAR:
        raise ValidationError({field: f"That is before {_EARLIEST_YEAR}. Is the year right?"})
