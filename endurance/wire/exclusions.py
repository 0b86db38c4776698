"""Which exclusions clause 8.3 of IEC 60172 allows, and which are deviations."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from endurance.findings import Finding, Rule, Severity
from endurance.line import correlation
from endurance.lives import AgedSet
from endurance.profiles.profile import Profile
from endurance.results import ExcludedSet, SetResult
from endurance.thermal.fit import set_points
from endurance.thermal.options import Options
from endurance.wording import celsius

EXCLUDED = Rule("set_excluded", Severity.WARNING, "Set excluded")


def allowed_exclusions(sets: Sequence[AgedSet], options: Options) -> list[AgedSet]:
    """Return those of the excluded sets that IEC 60172, 8.3 lets go.

    If the original sets have r < 0.95, one may be dropped, hottest first, for each cooler set that
    was added later.
    """
    if not any(each.exclusion_reason for each in sets):
        return []
    sets = sorted(sets, key=lambda each: each.temperature_c)
    added_later = len(list(takewhile(lambda each: each.added_later, sets)))
    allowance = 0
    # Sets that were typed in one by one all count as added, so each possible beginning is tried.
    for added in range(1, added_later + 1):
        r = correlation(set_points([SetResult.of(x, options.estimator) for x in sets[added:]]))
        is_cooler = r is not None and sets[added - 1].temperature_c < sets[added].temperature_c
        if is_cooler and (r or 0) < options.profile.min_correlation:
            allowance = sum(not each.exclusion_reason for each in sets[:added])
    return list(takewhile(lambda each: each.exclusion_reason, sets[::-1][:allowance]))


def exclusion_findings(excluded: Sequence[ExcludedSet], profile: Profile) -> Iterator[Finding]:
    """Yield a warning for each exclusion that IEC 60172, 8.3 does not allow."""
    for result in excluded:
        if result.deviation:
            yield EXCLUDED.finding(
                f"A set at {celsius(result.temperature_c)} is excluded, which is a deviation: "
                "the standard only drops the hottest set of a non-linear study, in exchange "
                "for a cooler one.",
                "Check that the reason holds. The report lists it.",
                result.temperature_c,
                clause=profile.clause("linearity"),
            )
