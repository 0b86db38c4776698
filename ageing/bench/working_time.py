"""Whether someone is in the laboratory at a given time, and when that is next or last so."""

from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from functools import cached_property
from typing import Any, Self

from django.utils import timezone

from ageing.bench.models import MOST_CLOSED_DAYS, WorkingHours
from core import clock

SATURDAY = 6
_DAYS_SEARCHED = 60


class WorkingTime:
    def __init__(self, hours: WorkingHours) -> None:
        self.hours = hours

    @classmethod
    def get(cls) -> Self:
        return cls(WorkingHours.get())

    @cached_property
    def _holidays(self) -> Any:
        return self.hours.public_holidays()

    def why_closed_on(self, day: date) -> str | None:
        if day.isoweekday() not in self.hours.weekdays:
            return "On a weekend" if day.isoweekday() >= SATURDAY else "Not on a working day"
        if name := self._holidays.get(day):
            return f"On a holiday: {name}"
        return "On a closed day" if day.isoformat() in self.hours.closed_days else None

    def why_closed_at(self, moment: datetime) -> str | None:
        day = timezone.localdate(moment)
        opens_at, closes_at = self._shift(day)
        outside = None if opens_at <= moment <= closes_at else "Outside working hours"
        return self.why_closed_on(day) or outside

    def nearest(self, moment: datetime) -> datetime | None:
        """Return the working time that is nearest to this one, and has not yet passed."""
        now = clock.this_minute()
        times = (
            min(max(moment.astimezone(UTC), opens_at, now), closes_at)
            for opens_at, closes_at in self._shifts_around(timezone.localdate(moment))
            if closes_at >= now
        )
        return min(times, key=lambda each: abs(each - moment), default=None)

    def next_from(self, moment: datetime) -> datetime:
        """Return this time if it is working time, and otherwise the start of the next shift."""
        first = timezone.localdate(moment)
        for day in (first + timedelta(days=n) for n in range(MOST_CLOSED_DAYS)):
            if not self.why_closed_on(day):
                opens_at, closes_at = self._shift(day)
                if moment <= closes_at:
                    return max(moment, opens_at)
        return moment

    def _shifts_around(self, day: date) -> Iterator[tuple[datetime, datetime]]:
        """Yield the shift of this day and of the nearest working day on each side."""
        for offsets in (range(-1, -_DAYS_SEARCHED, -1), range(1), range(1, _DAYS_SEARCHED)):
            days = (day + timedelta(days=n) for n in offsets)
            if working := next((each for each in days if not self.why_closed_on(each)), None):
                yield self._shift(working)

    def _shift(self, day: date) -> tuple[datetime, datetime]:
        last_day = day + timedelta(days=1) if self.hours.closes_at == time() else day
        opens_at = timezone.make_aware(datetime.combine(day, self.hours.opens_at))
        closes_at = timezone.make_aware(datetime.combine(last_day, self.hours.closes_at))
        return opens_at.astimezone(UTC), closes_at.astimezone(UTC)
