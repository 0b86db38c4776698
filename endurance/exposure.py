"""What an oven's log says about a stay in that oven. Times are seconds since 1970."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from endurance.arrays import Array
from endurance.line import exact_reciprocal_kelvin
from endurance.profiles.editions import WIRE_1987

Span = tuple[float, float]
"""The start and the end of a period, in seconds since 1970."""

# An opened door cools any oven for some minutes.
DOOR_DIP_S = 15 * 60
SHORTEST_GAP_S = 15 * 60
GAP_INTERVALS = 3
MAX_EVENTS = 50
_NEIGHBOURS = 5
_LONGEST_INTERVAL_S = 6 * 3600


@dataclass(frozen=True, kw_only=True)
class Event:
    """An excursion from the oven's tolerance or, without `peak_c`, a gap in its log."""

    start_s: float
    end_s: float
    peak_c: float | None = None


@dataclass(frozen=True, kw_only=True)
class Exposure:
    """A summary of the temperatures that an oven logged during a stay."""

    hours_at: Sequence[tuple[float, float]]
    """Pairs of a temperature, to 0.01 °C, and the hours that were spent at it."""
    events: Sequence[Event]
    """The worst excursions and the longest gaps, in order of time."""
    excursion_h: float
    gap_h: float


def subtract_spans(spans: Iterable[Span], pauses: Sequence[Span]) -> list[Span]:
    """Return what is left of the spans outside the pauses, which may overlap each other."""
    left = []
    for start, end in spans:
        for pause_start, pause_end in sorted(pauses):
            if pause_start < end and pause_end > start:
                left.append((start, pause_start))
                start = pause_end
        left.append((start, end))
    return [(start, end) for start, end in left if end > start]


def hours_in(spans: Iterable[Span]) -> float:
    """Return the total length in hours of spans that are given in seconds."""
    return math.fsum(end - start for start, end in spans) / 3600


def usual_intervals_s(waits_s: Array) -> Array:
    """Return the logger's interval around each wait, and also before the first and after the last.

    A logger may change its interval. So that is the longer of the medians of the five waits before
    and the five after, though at most six hours unless the whole log's median is longer.
    """
    if not len(waits_s):
        return np.zeros(2)
    overall_s = float(np.median(waits_s))
    padded = np.pad(waits_s, _NEIGHBOURS + 1, constant_values=overall_s)
    medians = np.median(sliding_window_view(padded, _NEIGHBOURS), axis=1)
    nearby_s = np.maximum(medians[: -_NEIGHBOURS - 1], medians[_NEIGHBOURS + 1 :])
    return np.minimum(nearby_s, max(overall_s, _LONGEST_INTERVAL_S))


def longest_wait_s(interval_s: Array) -> Array:
    """Return the longest wait that is no gap, at each of these intervals."""
    return np.maximum(SHORTEST_GAP_S, GAP_INTERVALS * interval_s)


def summarise(
    times_s: Array,
    values_c: Array,
    spans: Sequence[Span],
    set_point_c: float,
    tolerance_k: float = WIRE_1987.oven_tolerance_k,
) -> Exposure | None:
    """Summarise an oven's readings within the spans, or return None if there are none.

    The readings must be in order of time. Each holds until the next, except across a gap: a wait of
    over 15 minutes and over three of the intervals around it. An excursion is a run of readings
    more than `tolerance_k` off the set point. Passing over a dip of up to 15 minutes is our own
    rule.
    """
    inside = [(times_s >= start) & (times_s < end) for start, end in spans]
    if not any(each.any() for each in inside):
        return None
    intervals_s = usual_intervals_s(np.diff(times_s))
    hours_at: Counter[float] = Counter()
    gaps: list[Event] = []
    excursions: list[Event] = []
    for (start, end), chosen in zip(spans, inside, strict=True):
        edges = np.concatenate([[start], times_s[chosen], [end]])
        values = values_c[chosen]
        lengths = np.diff(edges)
        first = int(np.searchsorted(times_s, start))
        usual_s = intervals_s[first : first + len(lengths)]
        is_gap = lengths > longest_wait_s(usual_s)
        gaps += [
            Event(start_s=float(edges[n]), end_s=float(edges[n + 1]))
            for n in np.flatnonzero(is_gap)
        ]
        # A reading holds until the next, but not across a gap.
        held_s = np.where(is_gap, usual_s, lengths)[1:]
        rounded, which = np.unique(values.round(2), return_inverse=True)
        held_h = np.bincount(which, held_s, len(rounded)) / 3600
        hours_at.update(dict(zip(rounded.tolist(), held_h.tolist(), strict=True)))
        excursions += _excursions(edges[1:-1], values, held_s, set_point_c, tolerance_k)
    worst = [
        *sorted(excursions, key=lambda each: -abs((each.peak_c or 0) - set_point_c))[:MAX_EVENTS],
        *sorted(gaps, key=lambda each: each.start_s - each.end_s)[:MAX_EVENTS],
    ]
    return Exposure(
        hours_at=sorted(hours_at.items()),
        events=sorted(worst, key=lambda each: each.start_s),
        excursion_h=hours_in((each.start_s, each.end_s) for each in excursions),
        gap_h=hours_in((each.start_s, each.end_s) for each in gaps),
    )


def _excursions(
    times_s: Array, values_c: Array, held_s: Array, set_point_c: float, tolerance_k: float
) -> list[Event]:
    errors_k = (values_c - set_point_c).round(9)
    sides = np.where(np.abs(errors_k) > tolerance_k, np.sign(errors_k), 0)
    found = []
    first = 0
    for side, run in groupby(sides.tolist()):
        after = first + len(list(run))
        start_s = float(times_s[first])
        end_s = float(times_s[after - 1] + held_s[after - 1])
        if side > 0 or (side < 0 and end_s - start_s > DOOR_DIP_S):
            peak_c = float(side * np.max(side * values_c[first:after]))
            found.append(Event(start_s=start_s, end_s=end_s, peak_c=peak_c))
        first = after
    return found


def equivalent_h(
    hours: float, hours_at: Sequence[Sequence[float]], set_point_c: float, slope_k: float
) -> float:
    """Return the hours at the set point that age a specimen as much as the logged temperatures.

        equivalent = hours + Σ h · (exp(slope_k · (1/T_set − 1/T)) − 1)

    The sum runs over the pairs (°C, h) of `hours_at`, with T in kelvin. Unlogged time counts as
    spent at the set point, and if more is logged than `hours`, the sum is scaled down to match.
    `slope_k` is the slope of ln(hours) against 1/T, in K. This follows from the Arrhenius law of
    IEC 60172, Appendix A; no standard that we hold prescribes the correction.
    """
    x = exact_reciprocal_kelvin(set_point_c)
    logged_h = math.fsum(h for _, h in hours_at)
    extra_h = math.fsum(
        h * math.expm1(min(slope_k * (x - exact_reciprocal_kelvin(c)), 50)) for c, h in hours_at
    )
    # Typed hours may be fewer than the logged ones.
    return hours + extra_h * min(1, hours / logged_h) if logged_h else hours
