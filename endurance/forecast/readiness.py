"""Whether a study has enough data for a forecast, and if not, what is still missing."""

from collections.abc import Sequence

from endurance.errors import NoResultError
from endurance.line import within_reach
from endurance.lives import AgedSet
from endurance.results import SetResult
from endurance.wording import celsius, count

# Fewer could all be freaks.
FEWEST_FAILURES = 3
WIDEST_INTERVAL_K = 40


def check_enough_data(sets: Sequence[AgedSet], results: Sequence[SetResult]) -> None:
    """Raise a `NoResultError` that names what is missing, if no forecast can be tried."""
    if len({each.temperature_c for each in sets}) < 2:
        raise NoResultError("A forecast needs sets at two temperatures or more.")
    if empty := next((each for each in sets if each.lives and not each.counted), None):
        raise NoResultError(
            f"Every specimen at {celsius(empty.temperature_c)} is withdrawn, so that set cannot "
            "finish. Exclude it, or reinstate its specimens."
        )
    if any(each.time_to_failure_h for each in results):
        return
    if not any(each.lives for each in sets):
        raise NoResultError("A forecast needs one set that has reached its end point.")
    furthest = max(sets, key=lambda each: (_failures(each), each.temperature_c))
    if (failures := _failures(furthest)) < FEWEST_FAILURES:
        so_far = (
            f"{celsius(furthest.temperature_c)} has {count(failures, 'failure')}"
            if failures
            else "no specimen has failed"
        )
        raise NoResultError(
            f"A forecast needs {FEWEST_FAILURES} failures in one set, and so far {so_far}."
        )


def check_interval(lower_c: float, upper_c: float, sets: Sequence[AgedSet]) -> None:
    """Raise a `NoResultError` that names what would help, if the TI could still be anywhere."""
    temperatures_c = sorted({each.temperature_c for each in sets}, reverse=True)
    ends_c = [within_reach(each, temperatures_c) for each in (lower_c, upper_c)]
    if None not in ends_c and upper_c - lower_c <= WIDEST_INTERVAL_K:
        return
    known_c = {each.temperature_c for each in sets if _failures(each) >= FEWEST_FAILURES}
    awaited_c = next((each for each in temperatures_c if each not in known_c), None)
    if len(known_c) < 2 and awaited_c is not None:
        raise NoResultError(
            "The slope is still open, which takes failures at two temperatures to settle. "
            f"The next are expected at {celsius(awaited_c)}."
        )
    helps = "More failures" if awaited_c is None else f"Failures at {celsius(awaited_c)}"
    raise NoResultError(
        "Life does not yet fall clearly enough with rising temperature: the TI is open by more "
        f"than {WIDEST_INTERVAL_K} K. {helps} will narrow that. Check each set's temperature too."
    )


def _failures(specimen_set: AgedSet) -> int:
    return sum(life.failed for life in specimen_set.lives)
