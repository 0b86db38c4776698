"""A template tag that gives the list of ovens their occupancy, which a higher layer computes."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from django import template

from ageing.bench.occupancy import DAYS_AHEAD, DAYS_BACK, Booking, bookings
from ageing.ovens.models import Oven
from core import clock

register = template.Library()

_NARROWEST_BAR_PERCENT = 0.4


class Bar(NamedTuple):
    booking: Booking
    left_percent: float
    width_percent: float


class Timeline(NamedTuple):
    rows: list[tuple[Oven, list[Bar]]]
    months: list[tuple[date, float]]
    today_percent: float


@register.simple_tag
def occupancy_timeline(ovens: Iterable[Oven]) -> Timeline:
    bars = defaultdict(list)
    for booking in bookings():
        left = _position_percent(booking.started_on)
        width = max(_position_percent(booking.ends_on) - left, _NARROWEST_BAR_PERCENT)
        bars[booking.oven].append(Bar(booking, left, round(width, 2)))
    days = (clock.today() + timedelta(days=n) for n in range(-DAYS_BACK, DAYS_AHEAD - 14))
    return Timeline(
        rows=[(oven, bars[oven.pk]) for oven in ovens],
        months=[(day, _position_percent(day)) for day in days if day.day == 1],
        today_percent=_position_percent(clock.today()),
    )


def _position_percent(day: date) -> float:
    share = ((day - clock.today()).days + DAYS_BACK) / (DAYS_BACK + DAYS_AHEAD)
    return round(100 * min(max(share, 0), 1), 2)
