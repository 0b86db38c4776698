"""Rules that a study is likely to break, while there is still time to act."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from endurance.arrays import Array
from endurance.estimators import Estimator
from endurance.findings import Finding, Parameter, Rule, Severity
from endurance.forecast.simulation import SimulatedSet
from endurance.likelihood.model import Model, curvature_test
from endurance.likelihood.observations import Observation
from endurance.line import Line
from endurance.profiles.profile import Profile
from endurance.thermal.fit import Fit
from endurance.thermal.study_rules import advised_temperature_c
from endurance.wording import celsius, count, cycle_length, hours, rough_hours

WARNING_PROBABILITY = 0.8
# Low, because the test is made again after every cycle.
CURVATURE_P_VALUE = 0.005

FEW_CYCLES = Rule("heading_for_few_cycles", Severity.WARNING, "Heading for too few cycles")
MANY_CYCLES = Rule("heading_for_many_cycles", Severity.WARNING, "Heading for too many cycles")
SHORT_LIFE = Rule("heading_below_100_h", Severity.WARNING, "Heading for too short a life")
LOWEST_LIFE = Rule("heading_below_5000_h", Severity.WARNING, "Coolest life likely too short")
EXTRAPOLATION = Rule("heading_for_extrapolation", Severity.WARNING, "Likely too hot")
CURVATURE = Rule("line_bending", Severity.WARNING, "Heading for non-linearity")


def set_warnings(
    simulated: SimulatedSet, profile: Profile, estimator: Estimator
) -> Iterator[Finding]:
    """Yield a warning for each limit on a set's life or cycles that 80 % of the draws break.

    The limits are the profile's shortest life and its range of cycles.
    """
    at_c = simulated.specimen_set.temperature_c
    life_h = float(np.median(simulated.time_h))
    if np.mean(simulated.time_h < profile.min_life_h) >= WARNING_PROBABILITY:
        yield SHORT_LIFE.finding(
            f"{celsius(at_c)} is heading for about {rough_hours(life_h)}; "
            f"at least {hours(profile.min_life_h)} are needed.",
            "This temperature is too high. Start a cooler set in its place.",
            at_c,
            title=f"Heading for under {hours(profile.min_life_h)}",
            clause=profile.clause("temperatures"),
            parameters={"life_h": life_h, "limit_h": profile.min_life_h},
        )
    max_cycles = profile.max_cycles or math.inf
    # What is already certain is a finding, and needs no forecast.
    if simulated.cycles is None or (simulated.result.cycles_at_least or 0) > max_cycles:
        return
    too_few = np.mean(simulated.cycles < profile.min_cycles) >= WARNING_PROBABILITY
    if too_few or np.mean(simulated.cycles > max_cycles) >= WARNING_PROBABILITY:
        cycles = round(np.median(simulated.cycles))
        remedy, advice = _cycle_remedy(simulated, life_h, profile)
        yield (FEW_CYCLES if too_few else MANY_CYCLES).finding(
            f"{celsius(at_c)} is likely to reach its {estimator.label} after about "
            f"{count(cycles, 'cycle')}; "
            f"{profile.cycles_needed} are needed.",
            remedy,
            at_c,
            clause=profile.clause("cycles"),
            parameters={
                "cycles": cycles,
                "estimator": estimator.value,
                "min_cycles": profile.min_cycles,
                "max_cycles": profile.max_cycles,
                **advice,
            },
        )


def _cycle_remedy(
    simulated: SimulatedSet, life_h: float, profile: Profile
) -> tuple[str, dict[str, Parameter]]:
    """Return the advice on further cycles as a sentence, and as a finding's parameters."""
    done = simulated.result.cycles_run
    left_h = life_h - simulated.result.aged_h
    # Enough further cycles to resolve the failures, and room to spare on both sides.
    most = profile.max_cycles or math.inf
    aim = int(
        min(max(profile.aimed_cycles + 1, done + 8), max(most - 3, (profile.min_cycles + most) / 2))
    )
    # With little life left, its uncertainty is larger than any cycle that would fit into it.
    if left_h < life_h / 5 or aim < done + 2 or done >= (profile.last_changed_cycle or math.inf):
        cycle_h = life_h / profile.aimed_cycles
        remedy = (
            "It is too late to mend this set. Start another now, with cycles of about "
            f"{cycle_length(cycle_h)}."
        )
        return remedy, {"restart": True, "advised_cycle_h": cycle_h}
    cycle_h = left_h / (aim - done - 0.5)
    remedy = (
        f"From cycle {done + 1} on, use cycles of about {cycle_length(cycle_h)}, "
        f"for about {aim} in all. Edit the set to plan them."
    )
    return remedy, {
        "restart": False,
        "advised_cycle_h": cycle_h,
        "from_cycle": done + 1,
        "aimed_cycles": aim,
    }


def coolest_warnings(
    fit: Fit, simulated_sets: Sequence[SimulatedSet], tis: Array, model: Model, profile: Profile
) -> Iterator[Finding]:
    """Yield a warning if 80 % of the draws break the coolest set's limit of 5000 h or of 25 K.

    `tis` holds each draw's TI in °C. The limits are those of IEC 60172, 6 and IEC 60216-1, 8 a.
    """
    at_c = fit.temperatures_c[0]
    ti = float(np.median(tis))
    clause = profile.clause("temperatures")
    line = Line(a=model.intercept / math.log(10), b=model.slope / math.log(10))
    start_c = advised_temperature_c(line, line.temperature_c(fit.index_h), at_c, profile)
    remedy = f"Start a set at {celsius(start_c)} now"
    cycle_h = None
    if start_c > 0:
        cycle_h = line.hours(start_c) / profile.aimed_cycles
        remedy += f", with cycles of about {cycle_length(cycle_h)}"
    advice = {"advised_c": start_c, "advised_cycle_h": cycle_h}
    for simulated in simulated_sets:
        short = np.mean(simulated.time_h <= profile.lowest_life_over_h) >= WARNING_PROBABILITY
        if short and simulated.specimen_set.temperature_c == at_c:
            life_h = float(np.median(simulated.time_h))
            yield LOWEST_LIFE.finding(
                f"The coolest set, {celsius(at_c)}, is heading for about "
                f"{rough_hours(life_h)}; "
                f"it must exceed {hours(profile.lowest_life_over_h)}.",
                f"{remedy}.",
                at_c,
                title=f"Unlikely to pass {hours(profile.lowest_life_over_h)}",
                clause=clause,
                parameters={"life_h": life_h, "limit_h": profile.lowest_life_over_h, **advice},
            )
    if np.mean((tis > 0) & (at_c - tis > profile.max_extrapolation_k)) >= WARNING_PROBABILITY:
        yield EXTRAPOLATION.finding(
            f"The coolest set, {celsius(at_c)}, is likely to lie about {celsius(round(at_c - ti))} "
            f"above the TI; at most {celsius(profile.max_extrapolation_k)} is allowed.",
            f"{remedy}.",
            at_c,
            title=f"Likely over {celsius(profile.max_extrapolation_k)} too hot",
            clause=clause,
            parameters={
                "extrapolation_k": at_c - ti,
                "limit_k": profile.max_extrapolation_k,
                **advice,
            },
        )


def linearity_warnings(
    fit: Fit, model: Model, observations: Sequence[Observation], profile: Profile
) -> Iterator[Finding]:
    """Yield a warning if `curvature_test` rejects the Arrhenius line with p < 0.005."""
    curvature = curvature_test(model, [each.interval for each in observations])
    if curvature and curvature.p_value < CURVATURE_P_VALUE:
        advised_c = fit.temperatures_c[0] - profile.cooler_step_k
        yield CURVATURE.finding(
            "The sets do not lie on one Arrhenius line: the cooler ones last "
            f"{'longer' if curvature.convex else 'less long'} than the hotter ones predict. "
            "The forecast and its interval cannot be trusted.",
            "Check the ovens' temperatures. If they are right, start a set at about "
            f"{celsius(advised_c)} now, which can later replace the hottest.",
            parameters={
                "p_value": curvature.p_value,
                "cooler_last_longer": curvature.convex,
                "advised_c": advised_c,
            },
        )
