"""Which exclusions clause 8.3 of IEC 60172 allows, and which are deviations."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from endurance.estimators import Estimator
from endurance.findings import Finding, Rule, Severity
from endurance.line import MIN_CORRELATION
from endurance.lives import AgedSet
from endurance.results import ExcludedSet, Regression, SetResult
from endurance.thermal.fit import fit_sets
from endurance.wording import celsius

EXCLUDED = Rule("set_excluded", Severity.WARNING, "Set excluded")


def excluded_sets(
    sets: Sequence[AgedSet], estimator: Estimator, regression: Regression, index_h: float
) -> tuple[ExcludedSet, ...]:
    """Return the results of the excluded among `sets`, which must run from the coolest up.

    If the original sets have r < 0.95, one may be dropped, hottest first, for each cooler set that
    was added later (IEC 60172, 8.3). Any other exclusion is marked as a deviation.
    """
    excluded = [specimen_set for specimen_set in sets if specimen_set.exclusion_reason]
    if not excluded:
        return ()
    # The original programme is what remains without the cooler sets added since.
    added = list(takewhile(lambda specimen_set: specimen_set.added_later, sets))
    original = sets[len(added) :]
    r = fit_sets(
        [SetResult.of(specimen_set, estimator) for specimen_set in original], regression, index_h
    ).r
    allowance = sum(not specimen_set.exclusion_reason for specimen_set in added)
    if r is None or r >= MIN_CORRELATION:
        allowance = 0
    allowed = list(
        takewhile(lambda specimen_set: specimen_set.exclusion_reason, original[::-1][:allowance])
    )
    return tuple(
        ExcludedSet(
            **vars(SetResult.of(specimen_set, estimator)),
            reason=specimen_set.exclusion_reason,
            deviation=specimen_set not in allowed,
        )
        for specimen_set in excluded
    )


def exclusion_findings(excluded: Sequence[ExcludedSet]) -> Iterator[Finding]:
    """Yield a warning for each exclusion that IEC 60172, 8.3 does not allow."""
    for result in excluded:
        if result.deviation:
            yield EXCLUDED.finding(
                f"A set at {celsius(result.temperature_c)} is excluded, which is a deviation: "
                "the standard only drops the hottest set of a non-linear study, in exchange "
                "for a cooler one.",
                "Check that the reason holds. The report lists it.",
                result.temperature_c,
                clause="8.3",
            )
