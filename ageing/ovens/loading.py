"""What speaks against putting specimens into an oven."""

from collections.abc import Iterator
from datetime import datetime

from django.utils import formats, timezone

from ageing.ovens.models import Oven
from core import clock


def loading_warnings(oven: Oven | None, at: datetime | None = None) -> Iterator[str]:
    if oven is None:
        return
    at = at or clock.now()
    day = timezone.localdate(at)
    if due_on := oven.lapsed_on(day, day):
        yield f"The calibration of oven {oven} ran out on {formats.date_format(due_on)}."
    for each in oven.interruptions.filter(cancelled=False):
        if each.covers(at):
            yield f"Oven {oven} is down since {clock.text(each.started_at)}, so no hours count."
