"""The common form to which a material's sets are brought before the line is fitted."""

from dataclasses import dataclass
from itertools import pairwise

from endurance.findings import Finding
from endurance.lives import AgedSet, Cycle, Life
from endurance.material.curves import AgeingCurve
from endurance.material.readings import MeasuredSet
from endurance.results import SetResult


@dataclass(frozen=True, kw_only=True)
class ReducedSet:
    """A set with its times to the end point, whichever kind of test found them."""

    specimen_set: AgedSet
    result: SetResult
    curve: AgeingCurve | None = None
    findings: tuple[Finding, ...] = ()


def as_aged_set(measured: MeasuredSet, lives: list[Life]) -> AgedSet:
    """Return a measured set with these lives, taking each gap between readings as a cycle."""
    gaps_h = [later - earlier for earlier, later in pairwise([0, *measured.times_h])]
    return AgedSet(
        temperature_c=measured.temperature_c,
        lives=tuple(lives),
        cycles=tuple(Cycle(hours=gap_h) for gap_h in gaps_h),
        id=measured.id,
        exclusion_reason=measured.exclusion_reason,
        logged_c=measured.logged_c,
        next_cycle_h=measured.next_cycle_h,
        in_oven_since=measured.in_oven_since,
        awaits_loading=measured.awaits_loading,
    )
