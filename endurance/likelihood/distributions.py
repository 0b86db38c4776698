"""The standardised error e of each life distribution, in logarithms so that tails stay exact."""

import math
from enum import StrEnum
from typing import Protocol

import numpy as np
from scipy import special

from endurance.arrays import Array

_LOG_ROOT_2_PI = math.log(2 * math.pi) / 2


class ErrorDistribution(Protocol):
    def quantile(self, probability: float) -> float: ...

    def log_density(self, z: Array) -> Array: ...

    def score(self, z: Array) -> Array:
        """The first derivative of the log density."""

    def hessian(self, z: Array) -> Array:
        """Its second derivative."""

    def log_probability(self, low: Array, high: Array) -> Array:
        """Of lying between `low` and `high`."""


class _Normal:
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
    LOGNORMAL = "lognormal"
    WEIBULL = "weibull"

    @property
    def label(self) -> str:
        return self.value.capitalize()

    @property
    def error(self) -> ErrorDistribution:
        return _Normal() if self is Distribution.LOGNORMAL else _SmallestExtremeValue()
