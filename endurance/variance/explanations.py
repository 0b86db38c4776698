"""Each test's outcome in words that someone who is no statistician can act on."""

from dataclasses import dataclass
from typing import NamedTuple

from endurance.profiles.profile import Profile
from endurance.variance.analysis import VarianceAnalysis
from endurance.wording import celsius, hours, number


@dataclass(frozen=True, kw_only=True)
class Check:
    """The outcome of one statistical test, with an explanation for the reader."""

    code: str
    title: str
    passed: bool | None
    """The test's outcome, or None if it could not be made."""
    explanation: str
    advice: str = ""
    """What the laboratory can do about it, which a report leaves out."""


class _Outcome(NamedTuple):
    passed: bool | None
    explanation: str
    advice: str = ""


def explain(
    analysis: VarianceAnalysis,
    profile: Profile,
    *,
    within_limits: bool,
    margin_k: float | None,
    allowed_k: tuple[float, float],
) -> tuple[Check, ...]:
    """Return the checks of the limits, the precision, the linearity and the equality of scatter.

    `margin_k` is TI − TC in K. `allowed_k` holds the largest margins, in K, for a confirmed and for
    an adjusted TI.
    """
    life, reach = hours(profile.lowest_life_over_h), f"{number(profile.max_extrapolation_k)} K"
    return (
        _check("limits", f"Limits of {life} and {reach}", _limits(within_limits, life, reach)),
        _check("precision", "Precision, TI − TC", _precision(analysis, margin_k, *allowed_k)),
        _check("linearity", "Linearity, F", _linearity(analysis)),
        _check("scatter", "Equal scatter, χ²", _scatter(analysis)),
    )


def _check(code: str, title: str, outcome: _Outcome) -> Check:
    return Check(code=code, title=title, **outcome._asdict())


def _limits(kept: bool, life: str, reach: str) -> _Outcome:
    if kept:
        return _Outcome(
            True, f"The coolest set lasted over {life} and lies within {reach} of the TI."
        )
    return _Outcome(
        False,
        f"The coolest set must last over {life} and lie within {reach} of the TI. "
        "Without that, no test can confirm the TI.",
        "Add a cooler set.",
    )


def _precision(
    analysis: VarianceAnalysis, margin_k: float | None, confirmed_k: float, adjusted_k: float
) -> _Outcome:
    if not analysis.within_variance:
        return _Outcome(None, "There is no lower limit, because no set shows any scatter.")
    if margin_k is None:
        return _Outcome(
            None,
            "There is no lower limit, because the scatter hides the slope.",
            "Age more specimens, over a wider range of temperatures.",
        )
    margin = f"With 95 % confidence, the true TI is at most {margin_k:.1f} K lower"
    if margin_k <= confirmed_k:
        return _Outcome(True, f"{margin}. That is within the {confirmed_k:.1f} K allowed.")
    if margin_k <= adjusted_k:
        return _Outcome(
            False,
            f"{margin}, and {confirmed_k:.1f} K is allowed. If the linearity test is passed, a TI "
            "lowered by the excess may be stated.",
            "More specimens or a cooler set would narrow the gap to the lower limit.",
        )
    return _Outcome(
        False,
        f"{margin}, and over {adjusted_k:.1f} K the TI cannot be stated as confirmed.",
        "Look for outliers, then add specimens or a cooler set.",
    )


def _linearity(analysis: VarianceAnalysis) -> _Outcome:
    if analysis.f is None:
        return _Outcome(None, "Linearity cannot be judged without scatter.", "Use shorter cycles.")
    if analysis.f <= analysis.f_critical:
        return _Outcome(
            True, "The sets lie as close to the Arrhenius line as their scatter lets one expect."
        )
    return _Outcome(
        False,
        "The sets miss the Arrhenius line by more than their scatter explains, so the lower limit "
        "has been widened.",
        "Check the ovens' temperatures; if they were right, add a cooler set.",
    )


def _scatter(analysis: VarianceAnalysis) -> _Outcome:
    narrowest, *_, widest = sorted(analysis.groups, key=lambda group: group.variance)
    if analysis.chi_squared is None:
        return _Outcome(
            None,
            f"Scatter cannot be compared, because all failures at "
            f"{celsius(narrowest.temperature_c)} share one time. This blocks nothing.",
        )
    if analysis.chi_squared <= analysis.chi_squared_critical:
        return _Outcome(
            True, "The scatter is alike at all temperatures, as it is when one process ages them."
        )
    return _Outcome(
        False,
        f"The scatter is wider at {celsius(widest.temperature_c)} than at "
        f"{celsius(narrowest.temperature_c)}. This blocks nothing.",
        f"Look at {celsius(widest.temperature_c)} for damaged specimens or a second failure mode.",
    )
