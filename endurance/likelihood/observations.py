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
    """`count` specimens that failed after `after_h` and by `by_h`, which is None if censored."""

    temperature_c: float
    after_h: float
    by_h: float | None
    count: int

    @property
    def interval(self) -> Interval:
        """The observation as `model.fit` takes it, with x = 1 / (°C + 273.15)."""
        x = exact_reciprocal_kelvin(self.temperature_c)
        return x, self.after_h, self.by_h or math.inf, self.count

    @property
    def when(self) -> str:
        """The observation's hours in words, such as "failed at 96 h"."""
        if self.by_h is None:
            return f"censored (still running) at {hours(self.after_h)}"
        if self.by_h == self.after_h:
            return f"failed at {hours(self.by_h)}"
        return f"failed between {hours(self.after_h)} and {hours(self.by_h)}"


def observe(sets: Iterable[AgedSet]) -> tuple[Observation, ...]:
    """Count the sets' specimens by temperature and by the hours between which they failed.

    A withdrawn specimen is censored at its last test. One that has no hours yet is left out.
    """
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
    """Yield the hours and the fraction failed of each point of a probability plot.

        fraction failed = 1 − Π (1 − count / number at risk)

    `spans` are one set's `after_h`, `by_h` and `count`. The Kaplan–Meier estimate is recalled, and
    not checked against a text.
    """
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
