"""What an entry page asks about, when an entry's hours do not fit the set's timeline."""

import math
from collections.abc import Iterator
from datetime import datetime

from ageing.studies.entries import Entry
from ageing.studies.oven_time import OvenTime, tolerance_h
from ageing.studies.placement import Placement, place
from core import clock
from endurance.exposure import hours_in, subtract_spans
from endurance.wording import hours

# Hours that come from the times are rounded to 0.01 h.
_ROUNDING_H = 0.02


def hours_warnings(
    entry: Entry, cycle_h: float, oven_time: OvenTime, previous: Entry | None
) -> Iterator[str]:
    """Yield what contradicts the hours of an unsaved entry, which is the set's next."""
    placement = place(entry, oven_time, cycle_h)
    if placement.stays:
        yield from _against_stays(placement, cycle_h, entry.tested_at)
        if placement.later_stays and not entry.tested_at:
            yield _before_going_back_in(placement, cycle_h)
        return
    if placement.later_stays:
        went_in = clock.text(placement.later_stays[0].loaded_at)
        yield (
            f"That test is before the set went in, on {went_in}, so its time in the oven "
            "would count towards the next cycle."
        )
    if previous and previous.number:
        yield from _against_previous(entry, cycle_h, previous, oven_time)


def _before_going_back_in(placement: Placement, cycle_h: float) -> str:
    oven_time, back_in = placement.oven_time, clock.text(placement.later_stays[0].loaded_at)
    text = f"This is taken for a test before the set went back in, on {back_in}."
    total_h = round(oven_time.hours_of(oven_time.current_stays))
    if total_h == round(cycle_h):
        return text
    return f"{text} If it was tested just now, it has had {hours(total_h)}."


def _against_stays(
    placement: Placement, cycle_h: float, tested_at: datetime | None
) -> Iterator[str]:
    oven_time, last = placement.oven_time, placement.stays[-1]
    if placement.clocked_h is not None:
        if abs(cycle_h - placement.clocked_h) > _ROUNDING_H:
            yield f"The times in the oven give {hours(placement.clocked_h)}, not {hours(cycle_h)}."
        elif tested_at and last.unloaded_at and tested_at < clock.minute_of(last.unloaded_at):
            yield f"The set only came out on {clock.text(last.unloaded_at)}, after that test."
        return
    until_s = tested_at.timestamp() if tested_at else math.inf
    so_far_h = oven_time.hours_of(placement.stays, (-math.inf, until_s))
    # Whole hours keep the question the same until it is answered.
    so_far = hours(round(so_far_h))
    if cycle_h > so_far_h + min(1, cycle_h / 2):
        yield f"The set has only been in for {so_far}, not {hours(cycle_h)}."
    elif cycle_h < so_far_h - tolerance_h(cycle_h):
        yield (
            f"Nobody recorded that the set came out, and it would now have {so_far}. "
            f"Did it come out after {hours(cycle_h)}?"
        )


def _against_previous(
    entry: Entry, cycle_h: float, previous: Entry, oven_time: OvenTime
) -> Iterator[str]:
    if previous.tested_at is None:
        # An import, a program or someone catching up may have entered it long after its test.
        is_live = previous.entered_at_bench or previous.last_stay_id
        if not is_live or entry.test_time < clock.minute_of(previous.recorded_at):
            return
    since = previous.test_period[0] or previous.recorded_at
    between = since.timestamp(), entry.test_time.timestamp()
    down = oven_time.interruptions[entry.specimen_set.oven_id]
    heated_h, least_h = hours_in(subtract_spans([between], down)), cycle_h - tolerance_h(cycle_h)
    if hours_in([between]) < least_h:
        done = "tested" if previous.tested_at else "recorded"
        yield (
            f"{str(previous).capitalize()} was {done} on {previous.test_time_text}, "
            f"which leaves no time for another {hours(cycle_h)}. Is this the same entry again?"
        )
    elif heated_h < least_h:
        yield (
            f"The oven has been down since {previous}, and has heated for only "
            f"{hours(round(heated_h))}, not {hours(cycle_h)}."
        )
