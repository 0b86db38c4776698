"""The standardised error e of each life distribution, in logarithms so that tails stay exact.

The formulas are recalled, and not checked against a text. All values are dimensionless.
"""

import math
from enum import StrEnum
from typing import Protocol

import numpy as np
from scipy import special

from endurance.arrays import Array

_LOG_ROOT_2_PI = math.log(2 * math.pi) / 2


class ErrorDistribution(Protocol):
    """The distribution of the standardised error z = (ln t − intercept − slope·x) / sigma."""

    def quantile(self, probability: float) -> float:
        """Return the z below which this share of errors lies."""

    def log_density(self, z: Array) -> Array:
        """Return ln f(z), the logarithm of the density."""

    def score(self, z: Array) -> Array:
        """Return the first derivative of ln f(z) by z."""

    def hessian(self, z: Array) -> Array:
        """Return the second derivative of ln f(z) by z."""

    def log_probability(self, low: Array, high: Array) -> Array:
        """Return ln(F(high) − F(low)), the log probability of an error between the two."""


class _Normal:
    """The error of a lognormal life, with ln f(z) = −z²/2 − ln √(2π)."""

    def quantile(self, probability: float) -> float:
        return float(special.ndtri(probability))

    def log_density(self, z: Array) -> Array:
        return -0.5 * z * z - _LOG_ROOT_2_PI

    def score(self, z: Array) -> Array:
        return -z

    def hessian(self, z: Array) -> Array:
        return np.full_like(z, -1)

    def log_probability(self, low: Array, high: Array) -> Array:
        # Mirrored into the lower tail, where the two probabilities do not both round to 1.
        below_high = special.log_ndtr(np.minimum(high, -low))
        below_low = special.log_ndtr(np.minimum(low, -high))
        return np.asarray(below_high + np.log(-np.expm1(below_low - below_high)))


class _SmallestExtremeValue:
    """The error of a Weibull life, with ln f(z) = z − e^z and F(z) = 1 − exp(−e^z)."""

    def quantile(self, probability: float) -> float:
        return math.log(-math.log1p(-probability))

    def log_density(self, z: Array) -> Array:
        return z - np.exp(z)

    def score(self, z: Array) -> Array:
        return -np.expm1(z)

    def hessian(self, z: Array) -> Array:
        return -np.exp(z)

    def log_probability(self, low: Array, high: Array) -> Array:
        hazard = np.exp(low)
        return np.asarray(np.log(-np.expm1(hazard - np.exp(high))) - hazard)


class Distribution(StrEnum):
    """The life distributions that are fitted. A Weibull life has the shape 1/sigma."""

    LOGNORMAL = "lognormal"
    WEIBULL = "weibull"

    @property
    def label(self) -> str:
        """The distribution's name as a heading."""
        return self.value.capitalize()

    @property
    def error(self) -> ErrorDistribution:
        """The distribution of the standardised error of ln(life)."""
        return _Normal() if self is Distribution.LOGNORMAL else _SmallestExtremeValue()
