"""What is known of each specimen's life, with equal specimens counted together."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from endurance.likelihood.model import Interval
from endurance.line import exact_reciprocal_kelvin
from endurance.lives import AgedSet
from endurance.wording import hours


@dataclass(frozen=True, kw_only=True)
class Observation:
    """`count` specimens that failed after `after_h` and by `by_h`, which survivors lack."""

    temperature_c: float
    after_h: float
    by_h: float | None
    count: int

    @property
    def interval(self) -> Interval:
        x = exact_reciprocal_kelvin(self.temperature_c)
        return x, self.after_h, self.by_h or math.inf, self.count

    @property
    def when(self) -> str:
        if self.by_h is None:
            return f"censored (still running) at {hours(self.after_h)}"
        if self.by_h == self.after_h:
            return f"failed at {hours(self.by_h)}"
        return f"failed between {hours(self.after_h)} and {hours(self.by_h)}"


def observe(sets: Iterable[AgedSet]) -> tuple[Observation, ...]:
    """Withdrawn specimens are in it too, as survivors up to their last test."""
    counted = Counter(
        (specimen_set.temperature_c, life.span_h)
        for specimen_set in sets
        for life in specimen_set.lives
    )
    return tuple(
        Observation(temperature_c=c, after_h=after, by_h=by if by < math.inf else None, count=n)
        for (c, (after, by)), n in sorted(counted.items())
        if (after, by) != (0, math.inf)
    )


def kaplan_meier_points(
    spans: Iterable[tuple[float, float | None, int]],
) -> Iterator[tuple[float, float]]:
    """Kaplan–Meier points for a probability plot, from one set's `after_h`, `by_h` and `count`."""
    ordered = sorted(spans, key=lambda span: (span[1] or span[0], span[1] is None))
    total = at_risk = sum(count for _, _, count in ordered)
    surviving = 1.0
    for after_h, by_h, count in ordered:
        if by_h is not None:
            before = surviving
            surviving = surviving * (1 - count / at_risk)
            # An exact time goes halfway up its step, and no share may reach the axis's end.
            left = (before + surviving) / 2 if after_h == by_h else surviving
            yield by_h, 1 - max(left, 0.5 / total)
        at_risk -= count
