"""Fitting the model, or saying why the data has no best fit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from endurance.arrays import Array
from endurance.errors import NoResultError
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.log_likelihood import LogLikelihood

Interval = tuple[float, float, float, int]
"""An x, the hours after and by which specimens failed (infinite if censored), and their count."""

# Along a ridge without a top, Newton's method stalls at variances thousands of times this.
_MAX_VARIANCE = 100
_MIN_SIGMA = 1e-6


@dataclass(frozen=True, kw_only=True)
class Scaling:
    """The centring of x and ln(hours) for a fit, since x = 1/K varies only in its third digit."""

    x_centre: float
    x_unit: float
    log_centre: float

    def row(self, x: float, log_h: float) -> Array:
        """Return the row whose product with theta is the standardised error z at this point."""
        return np.array([log_h - self.log_centre, -1, (self.x_centre - x) / self.x_unit])


@dataclass(frozen=True, kw_only=True)
class Model:
    """A maximum-likelihood fit of ln(hours) = intercept + slope·x + sigma·e."""

    distribution: Distribution
    intercept: float
    slope: float
    sigma: float
    log_likelihood: float
    """The maximum of the log-likelihood, with exact times' densities taken per hour."""
    failures: int
    scaling: Scaling
    objective: LogLikelihood
    theta: Array
    """The parameters (1, intercept, slope) / sigma of the fit to the centred data."""
    covariance: Array
    """The covariance of `theta`, which is the inverse of the information."""
    maximum: float
    """The maximum of `objective`, whose densities are taken per unit of ln(hours)."""

    def log_life(self, x: float, probability: float = 0.5) -> float:
        """Return ln(hours) = intercept + slope·x + sigma · quantile(probability)."""
        error = self.distribution.error.quantile(probability)
        return self.intercept + self.slope * x + self.sigma * error

    def x_for(self, life_h: float, probability: float = 0.5) -> float:
        """Return the x at which this share of specimens fails within `life_h` hours.

        x = (ln(life_h) − intercept − sigma · quantile(probability)) / slope
        """
        return (math.log(life_h) - self.log_life(0, probability)) / self.slope

    @property
    def slope_variance(self) -> float:
        """The variance of the slope, gᵀ · covariance · g for its gradient g by `theta`.

        This is the delta method, recalled and not checked against a text.
        """
        gradient = np.array([-self.slope, 0, 1 / self.scaling.x_unit]) * self.sigma
        return float(gradient @ self.covariance @ gradient)

    def residual(self, x: float, hours: float) -> float:
        """Return the standardised residual (ln(hours) − intercept − slope·x) / sigma."""
        return (math.log(hours) - self.intercept - self.slope * x) / self.sigma


def fit(intervals: Sequence[Interval], distribution: Distribution, *, stress: str) -> Model:
    """Fit ln(hours) = intercept + slope·x + sigma·e by maximising `LogLikelihood`.

    If the data has no best fit, `NoResultError` says why. `stress` is the word for x in that
    message, such as "temperature". The method is recalled, and not checked against a text.
    """
    x, log_ends, counts = _columns(intervals)
    failed = np.isfinite(log_ends[1])
    if len(set(x[failed].tolist())) < 2:
        raise NoResultError(f"A fit needs failures at two {stress}s.")
    scaling, start = _starting_values(x, log_ends, counts, failed)
    terms = np.ones((len(x), 2))
    terms[:, 1] = (x - scaling.x_centre) / scaling.x_unit
    objective = LogLikelihood(distribution.error, log_ends - scaling.log_centre, terms, counts)
    maximised = objective.maximise(start)
    if maximised is None or not _is_identified(maximised[0].theta, maximised[1]):
        raise NoResultError(
            "No fit is best, because the data cannot tell the scatter or the slope. That happens "
            "when each set fails within a cycle or two, or wholly in its first."
        )
    optimum, covariance = maximised
    precision, scaled_intercept, scaled_slope = optimum.theta.tolist()
    slope = scaled_slope / precision / scaling.x_unit
    exact = log_ends[0] == log_ends[1]
    return Model(
        distribution=distribution,
        intercept=scaling.log_centre + scaled_intercept / precision - slope * scaling.x_centre,
        slope=slope,
        sigma=1 / precision,
        log_likelihood=optimum.value - float(counts[exact] @ log_ends[0, exact]),
        failures=int(counts @ failed),
        scaling=scaling,
        objective=objective,
        theta=optimum.theta,
        covariance=covariance,
        maximum=optimum.value,
    )


def fit_one_level(intervals: Sequence[Interval], distribution: Distribution) -> tuple[float, float]:
    """Fit ln(hours) = location + sigma·e to the specimens of one stress, and return those two.

    If the data has no best fit, `NoResultError` says why.
    """
    _, log_ends, counts = _columns(intervals)
    low, high = log_ends
    failed = np.isfinite(high)
    if counts @ failed < 2:
        raise NoResultError("A fit needs two failures.")
    untold = NoResultError("The failures fall within too few cycles to tell their scatter.")
    # If one time fits every specimen, the likelihood only grows as sigma shrinks.
    if low.max() <= high.min():
        raise untold
    middle = np.where(failed, (np.maximum(low, high - 1) + high) / 2, low)
    centre = float(np.average(middle, weights=counts * failed))
    sigma = max(float(np.abs(middle - centre).max()) / 2, 0.05)
    terms = np.ones((len(counts), 1))
    objective = LogLikelihood(distribution.error, log_ends - centre, terms, counts)
    maximised = objective.maximise(np.array([1 / sigma, 0]))
    if maximised is None or not _is_identified(maximised[0].theta, maximised[1]):
        raise untold
    precision, scaled_location = maximised[0].theta.tolist()
    return centre + scaled_location / precision, 1 / precision


def curvature_test(model: Model, intervals: Sequence[Interval]) -> float | None:
    """Return the p-value of a term in x² beside a fit, or None without three values of x.

        χ² = gradientᵀ · information⁻¹ · gradient, with one degree of freedom

    Both are those of the quadratic model, taken at the fitted line. This is Rao's score test,
    recalled and not checked against a text.
    """
    x, log_ends, counts = _columns(intervals)
    if len(set(x.tolist())) < 3:
        return None
    scaled = (x - model.scaling.x_centre) / model.scaling.x_unit
    terms = scaled[:, None] ** np.arange(3)
    quadratic = LogLikelihood(
        model.distribution.error, log_ends - model.scaling.log_centre, terms, counts
    )
    at_line = quadratic.at(np.append(model.theta, 0))
    step = np.linalg.lstsq(at_line.information, at_line.gradient)[0]
    chi_squared = max(float(step @ at_line.gradient), 0.0)
    return float(special.chdtrc(1, chi_squared))


def _columns(intervals: Sequence[Interval]) -> tuple[Array, Array, Array]:
    table = np.array(intervals, dtype=float).reshape(-1, 4).T
    with np.errstate(divide="ignore"):
        return table[0], np.log(table[1:3]), table[3]


def _starting_values(
    x: Array, log_ends: Array, counts: Array, failed: NDArray[np.bool_]
) -> tuple[Scaling, Array]:
    """Return the scaling and a first theta, by least squares through the failures' midpoints."""
    low, high = log_ends
    middle = np.where(failed, (np.maximum(low, high - 1) + high) / 2, low)
    weights = np.where(failed, counts, 0) / (counts @ failed)
    x_centre = float(weights @ x)
    log_centre = float(weights @ middle)
    x_unit = math.sqrt(weights @ (x - x_centre) ** 2)
    scaled = (x - x_centre) / x_unit
    scaled_slope = float(weights @ (scaled * (middle - log_centre)))
    residuals = middle - log_centre - scaled_slope * scaled
    # Wide enough that no specimen starts far out in a tail, where Newton's steps are short.
    sigma = max(math.sqrt(weights @ residuals**2), residuals.max() / 3, 0.05)
    scaling = Scaling(x_centre=x_centre, x_unit=x_unit, log_centre=log_centre)
    return scaling, np.array([1 / sigma, 0, scaled_slope / sigma])


def _is_identified(theta: Array, covariance: Array) -> bool:
    """Return whether the data bounds every parameter, so that the maximum is a true one."""
    precision, *scaled_terms = theta.tolist()
    scales = [precision**2, *(1 + each**2 for each in scaled_terms)]
    variances = zip(covariance.diagonal().tolist(), scales, strict=True)
    return 0 < precision < 1 / _MIN_SIGMA and all(
        0 < variance < _MAX_VARIANCE * scale for variance, scale in variances
    )
