"""The scenarios: each makes the simulated study of a seed."""

import math
import random
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from benchmarks.forecast.studies import (
    DestructiveStudy,
    ExactTimesStudy,
    MaterialStudy,
    NonDestructiveStudy,
    WireStudy,
    WithdrawalStudy,
)
from benchmarks.programmes import CYCLE_H, Design, Programme
from endurance import ForecastInputs, evaluate_wire

Scenario = Callable[[int], WireStudy]

REFERENCE = Design()
REAL_OVENS = Design(oven_sd=0.1)
_THREE_BY_11 = Design(cycle_h={c: CYCLE_H[c] for c in (200, 220, 240)}, specimens=11)
_RISING_SIGMAS = (0.15, 0.2, 0.27, 0.35)
_EARLIER_BATCHES = 3


def with_fitting_cycles(design: Design, temperatures_c: Iterable[int], cycles: float) -> Design:
    cycle_h = {c: math.exp(design.log_median_h(c)) / cycles for c in temperatures_c}
    return replace(design, cycle_h=cycle_h)


def mixed_design(seed: int, base: Design = REFERENCE) -> Design:
    """Draw a wire and its ovens at random, with the class, size and temperatures of `base`."""
    rng = _rng("mixed", seed)
    temperatures_c = sorted(base.cycle_h)
    slope_k = rng.uniform(10_500, 16_500)
    sigma = rng.uniform(0.15, 0.35)
    design = replace(
        base,
        slope_k=slope_k,
        oven_sd=rng.uniform(0, 0.2),
        sigma={c: sigma * math.exp(rng.gauss(0, 0.2)) for c in temperatures_c},
        weibull=rng.random() < 0.3,
        freak_share=0.05 * (rng.random() < 0.3),
        knee_c=rng.uniform(temperatures_c[0] + 10, temperatures_c[-1] - 10),
        cool_slope_k=slope_k * rng.uniform(0.7, 1.15) if rng.random() < 0.5 else None,
    )
    fitting_h = with_fitting_cycles(design, temperatures_c, 12).cycle_h
    cycle_h = {c: hours * math.exp(rng.gauss(0, 0.15)) for c, hours in fitting_h.items()}
    return replace(design, cycle_h=cycle_h)


def mixed(seed: int, base: Design = REFERENCE, kind: type[WireStudy] = WireStudy) -> WireStudy:
    return kind(mixed_design(seed, base), seed)


def mixed_by_specimens(seed: int) -> WireStudy:
    return WireStudy(mixed_design(seed), seed, regression="specimens")


def mixed_with_family(seed: int, error: float = 1) -> WireStudy:
    """Give a study of the mix the mean slope of three earlier ones of its wire, times `error`."""
    design = mixed_design(seed)
    first_seed = 10**9 + _EARLIER_BATCHES * seed
    earlier = [Programme(design, first_seed + n) for n in range(_EARLIER_BATCHES)]
    slopes = [evaluate_wire(each.after(each.duration_h)).b or 0 for each in earlier]
    slope_k = error * math.log(10) * sum(slopes) / len(slopes)
    return WireStudy(design, seed, forecast_inputs=ForecastInputs(family_slope_k=slope_k))


def borderline(seed: int) -> WireStudy:
    """Make a study in real ovens whose TI and coolest cycle often lie near a limit."""
    rng = _rng("borderline", seed)
    design = with_fitting_cycles(replace(REAL_OVENS, ti=rng.uniform(168, 192)), CYCLE_H, 12)
    return with_coolest_cycle(seed, math.exp(rng.uniform(-1, 1)), design)


def with_coolest_cycle(seed: int, factor: float, design: Design = REAL_OVENS) -> WireStudy:
    cycle_h = {**design.cycle_h, 200: design.cycle_h[200] * factor}
    return WireStudy(replace(design, cycle_h=cycle_h), seed)


def _rng(purpose: str, seed: int) -> random.Random:
    return random.Random(f"{purpose} {seed}")  # noqa: S311


_FIXED_DESIGNS = {
    "reference": REFERENCE,
    "sigma 0.35": Design(sigma=0.35),
    "ovens 0.05": Design(oven_sd=0.05),
    "ovens 0.1": REAL_OVENS,
    "ovens 0.2": Design(oven_sd=0.2),
    "weibull": Design(weibull=True),
    "sigma up cool": Design(sigma=dict(zip(CYCLE_H, _RISING_SIGMAS[::-1], strict=True))),
    "sigma up hot": Design(sigma=dict(zip(CYCLE_H, _RISING_SIGMAS, strict=True))),
    "freaks 5%": Design(freak_share=0.05),
    "3x11": _THREE_BY_11,
    "3x11 ovens 0.1": replace(_THREE_BY_11, oven_sd=0.1),
    "mild bend": Design(cool_slope_k=11_500),
    "strong bend": Design(cool_slope_k=9000),
    "bend up": Design(cool_slope_k=15_500),
}
MAIN: dict[str, Scenario] = {
    **{name: partial(WireStudy, design) for name, design in _FIXED_DESIGNS.items()},
    "mixed": mixed,
}
VARIANTS: dict[str, Scenario] = {
    "20 specimens": partial(mixed, base=Design(specimens=20)),
    "logarithmic mean": partial(mixed, base=Design(to_last_failure=True)),
    "regression on specimens": mixed_by_specimens,
    "withdrawals": partial(mixed, kind=WithdrawalStudy),
    "exact times": partial(mixed, kind=ExactTimesStudy),
    "material, proof tests": partial(mixed, kind=MaterialStudy),
    "non-destructive, 5 specimens": partial(
        mixed, base=Design(specimens=5), kind=NonDestructiveStudy
    ),
    "destructive": partial(mixed, kind=DestructiveStudy),
    "family": mixed_with_family,
    "family 20 % too steep": partial(mixed_with_family, error=1.2),
    "family 20 % too flat": partial(mixed_with_family, error=0.8),
}
"""The mix, with one thing changed."""
UNTUNED: dict[str, Scenario] = {
    "class 130, 5 x 15, 10 K apart": partial(
        mixed, base=Design(ti=136, specimens=15, cycle_h=dict.fromkeys(range(150, 200, 10), 0))
    ),
    "class 220, 3 x 30, 25 K apart": partial(
        mixed, base=Design(ti=228, specimens=30, cycle_h=dict.fromkeys((245, 270, 295), 0))
    ),
}
"""The mix in two designs that were run only after the model was fixed."""
