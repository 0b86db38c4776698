"""The log-likelihood and its maximum.

With z = (ln t - intercept - slope·x) / sigma written as a row of the data times the parameters
theta = (1, intercept, slope) / sigma, the log-likelihood is concave. So Newton's method finds the
one maximum, or shows that there is none.
"""

import math
from dataclasses import dataclass

import numpy as np

from endurance.arrays import Array
from endurance.likelihood.distributions import ErrorDistribution

# Stands in for an infinite z, without the NaN that infinity times zero would give.
OPEN_END = 300.0
_MAX_STEPS = 80
_CONVERGED = 1e-7


@dataclass(frozen=True)
class LikelihoodPoint:
    """The log-likelihood at `theta`, with its gradient and information (minus the Hessian)."""

    theta: Array
    value: float
    gradient: Array
    information: Array


class LogLikelihood:
    """The log-likelihood of exact, interval-censored and right-censored values of ln t.

        exact value  ln f(z) − ln sigma
        interval     ln(F(z_upper) − F(z_lower)), where a survivor's z_upper is infinite

    Each term is multiplied by its count. The formulas are recalled, and not checked against a text.
    """

    def __init__(
        self, error: ErrorDistribution, log_ends: Array, terms: Array, counts: Array
    ) -> None:
        """Take the observations' ends, their explanatory terms and their counts.

        `log_ends` has a row of lower and a row of upper ends of ln t. `terms` has a row for each
        observation.
        """
        exact = log_ends[0] == log_ends[1]
        closed = np.isfinite(log_ends)
        rows = np.empty((2, len(counts), 1 + terms.shape[1]))
        rows[..., 0] = log_ends
        rows[..., 1:] = -terms
        rows[~closed] = 0
        self.error = error
        self._exact_rows = rows[0, exact]
        self._exact_counts = counts[exact]
        self._rows = rows[:, ~exact]
        self._counts = counts[~exact]
        self._open = np.where(closed, 0, [[-OPEN_END], [OPEN_END]])[:, ~exact]
        self._signs = np.array([[-1.0], [1.0]])

    def at(self, theta: Array) -> LikelihoodPoint:
        """Return the log-likelihood of ln t at `theta`, with its first and second derivatives."""
        z = self._rows @ theta + self._open
        log_probability = self.error.log_probability(z[0], z[1])
        density_ratios = np.exp(self.error.log_density(z) - log_probability) * self._signs
        scores = (density_ratios[..., None] * self._rows).sum(axis=0)
        ends = self._rows.reshape(-1, len(theta))
        hessian_weights = (density_ratios * self.error.score(z) * self._counts).ravel()
        value = float(self._counts @ log_probability)
        gradient = self._counts @ scores
        information = (scores.T * self._counts) @ scores - (ends.T * hessian_weights) @ ends
        if len(self._exact_counts):
            rows = self._exact_rows
            counts = self._exact_counts
            z = rows @ theta
            total = counts.sum()
            value += float(counts @ self.error.log_density(z) + total * np.log(theta[0]))
            gradient += (counts * self.error.score(z)) @ rows
            gradient[0] += total / theta[0]
            information -= (rows.T * (counts * self.error.hessian(z))) @ rows
            information[0, 0] += total / theta[0] ** 2
        return LikelihoodPoint(theta, value if theta[0] > 0 else -math.inf, gradient, information)

    def maximise(
        self, start: Array, *, constraint: Array | None = None
    ) -> tuple[LikelihoodPoint, Array] | None:
        """Return the maximum and the inverse of its information, or None if there is none.

        Each Newton step, information⁻¹ · gradient, is halved until the value does not fall. With a
        `constraint`, `constraint @ theta` keeps the value that it has at `start`.
        """
        with np.errstate(all="ignore"):
            current: LikelihoodPoint | None = self.at(start)
            for _ in range(_MAX_STEPS):
                if current is None or (inverse := _inverse(current.information)) is None:
                    return None
                step = inverse @ current.gradient
                if constraint is not None:
                    direction = inverse @ constraint
                    step -= direction * (constraint @ step) / (constraint @ direction)
                gain = float(step @ current.gradient) / 2
                if abs(gain) < _CONVERGED and math.isfinite(current.value):
                    theta = current.theta + step
                    return LikelihoodPoint(
                        theta, current.value + gain, current.gradient, current.information
                    ), inverse
                current = self._line_search(current, step) if gain > 0 else None
        return None

    def _line_search(self, current: LikelihoodPoint, step: Array) -> LikelihoodPoint | None:
        for halvings in range(30):
            trial = self.at(current.theta + step / 2**halvings)
            if trial.value >= current.value:
                return trial
        return None


def _inverse(matrix: Array) -> Array | None:
    """Return a matrix's inverse, or None if it is singular."""
    try:
        return np.asarray(np.linalg.inv(matrix), dtype=float)
    except np.linalg.LinAlgError:
        return None
