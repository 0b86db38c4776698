"""The fits against temperature, as an evaluation reports them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from endurance.likelihood.distributions import Distribution
from endurance.likelihood.model import Model, fit
from endurance.likelihood.observations import Observation
from endurance.likelihood.profile import x_limits
from endurance.line import exact_celsius
from endurance.lives import AgedSet

BOLTZMANN_EV_PER_K = 8.617333262e-5
GAS_CONSTANT_KJ_PER_MOL_K = 8.314462618e-3
OUTLIER_RISK = 0.05
"""The chance of flagging any specimen in a study that truly follows the fit."""


@dataclass(frozen=True, kw_only=True)
class Outlier(Observation):
    early: bool
    positions: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class LifeFit:
    """ln h = intercept + slope / K + sigma·e. The TI is that of the median life."""

    intercept: float | None = None
    slope: float | None = None
    sigma: float | None = None
    log_likelihood: float | None = None
    ti: float | None = None
    ti_lower: float | None = None
    ti_upper: float | None = None
    activation_energy_ev: float | None = None
    activation_energy_kj_per_mol: float | None = None
    outliers: tuple[Outlier, ...] = ()
    reason: str | None = None
    """Why a figure is missing."""


@dataclass(frozen=True, kw_only=True)
class Likelihood:
    lognormal: LifeFit
    weibull: LifeFit
    observations: tuple[Observation, ...]

    def fit(self, distribution: Distribution | str) -> LifeFit:
        """Return the fit of one life distribution."""
        return (
            self.weibull if Distribution(distribution) is Distribution.WEIBULL else self.lognormal
        )


def fit_temperatures(observations: Sequence[Observation], distribution: Distribution) -> Model:
    return fit([each.interval for each in observations], distribution, stress="temperature")


def summarise_fit(
    model: Model, sets: Sequence[AgedSet], observations: Sequence[Observation], index_h: float
) -> LifeFit:
    ti = lower = upper = None
    if model.slope > 0 and (ti := exact_celsius(model.x_for(index_h))) is not None:
        upper, lower = (x and exact_celsius(x) for x in x_limits(model, index_h))
    reason = None
    if ti is None:
        reason = "Life does not fall enough with rising temperature to give a TI."
    elif lower is None or upper is None:
        reason = "The failures are too few or too scattered to bound the TI."
    return LifeFit(
        intercept=model.intercept,
        slope=model.slope,
        sigma=model.sigma,
        log_likelihood=model.log_likelihood,
        ti=ti,
        ti_lower=lower,
        ti_upper=upper,
        activation_energy_ev=model.slope * BOLTZMANN_EV_PER_K,
        activation_energy_kj_per_mol=model.slope * GAS_CONSTANT_KJ_PER_MOL_K,
        outliers=tuple(_outliers(model, sets, observations)),
        reason=reason,
    )


def _outliers(
    model: Model, sets: Sequence[AgedSet], observations: Sequence[Observation]
) -> Iterator[Outlier]:
    """Specimens whose whole interval lies in a tail that none of the study should reach."""
    tail = OUTLIER_RISK / 2 / sum(each.count for each in observations)
    quantile = model.distribution.error.quantile
    earliest = quantile(tail)
    latest = quantile(1 - tail)
    for each in observations:
        x, after_h, by_h, _ = each.interval
        early = model.residual(x, by_h) < earliest
        if early or (after_h and model.residual(x, after_h) > latest):
            positions = [
                life.position
                for specimen_set in sets
                if specimen_set.temperature_c == each.temperature_c
                for life in specimen_set.lives
                if life.position and life.span_h == (after_h, by_h)
            ]
            yield Outlier(**vars(each), early=early, positions=tuple(sorted(positions)))
