"""The fits against temperature, as an evaluation reports them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from endurance.errors import NoResultError
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.model import Model, fit
from endurance.likelihood.observations import Observation
from endurance.likelihood.profile import x_limits
from endurance.line import exact_celsius, exact_reciprocal_kelvin, within_reach
from endurance.lives import AgedSet

BOLTZMANN_EV_PER_K = 8.617333262e-5
GAS_CONSTANT_KJ_PER_MOL_K = 8.314462618e-3
OUTLIER_RISK = 0.05
"""The chance of flagging any specimen in a study that truly follows the fit."""


@dataclass(frozen=True, kw_only=True)
class Outlier(Observation):
    """An observation that is improbably early or late, with its specimens' positions."""

    early: bool
    positions: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class LifeFit:
    """One distribution's fit of ln(hours) = intercept + slope / (°C + 273.15) + sigma·e.

    `slope` is in K. `ti` is the temperature in °C at which the median life is the index time, and
    its limits are a 90 % interval.
    """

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
    """The reason why a figure is missing."""

    def log_life(self, temperature_c: float, error: float = 0) -> float:
        """Return intercept + slope / (°C + 273.15) + sigma·error, if there is a fit."""
        if self.intercept is None or self.slope is None or self.sigma is None:
            raise NoResultError(self.reason or "There is no fit.")
        x = exact_reciprocal_kelvin(temperature_c)
        return self.intercept + self.slope * x + self.sigma * error


@dataclass(frozen=True, kw_only=True)
class Likelihood:
    """The lognormal and Weibull fits of a thermal study, with the observations behind them."""

    lognormal: LifeFit
    weibull: LifeFit
    observations: tuple[Observation, ...]

    def fit(self, distribution: Distribution | str) -> LifeFit:
        """Return the fit of one life distribution."""
        return (
            self.weibull if Distribution(distribution) is Distribution.WEIBULL else self.lognormal
        )


def fit_temperatures(observations: Sequence[Observation], distribution: Distribution) -> Model:
    """Fit ln(hours) = intercept + slope / (°C + 273.15) + sigma·e by `model.fit`."""
    return fit([each.interval for each in observations], distribution, stress="temperature")


def summarise_fit(
    model: Model, sets: Sequence[AgedSet], observations: Sequence[Observation], index_h: float
) -> LifeFit:
    """Return a fitted model's TI in °C with its limits, its activation energy and outliers.

        TI = slope / (ln(index_h) − intercept − sigma · median(e)) − 273.15
        activation energy = slope · Boltzmann's constant (eV), or slope · gas constant (kJ/mol)

    These formulas are recalled, and not checked against a text.
    """
    ti = lower = upper = None
    temperatures_c = [each.temperature_c for each in observations]
    if model.slope > 0:
        ti = within_reach(exact_celsius(model.x_for(index_h)), temperatures_c)
    if ti is not None:
        ends_c = (x and exact_celsius(x) for x in x_limits(model, index_h))
        upper, lower = (within_reach(each, temperatures_c) for each in ends_c)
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
    """Yield the observations that lie wholly in a tail of probability 0.025 / specimens."""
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
