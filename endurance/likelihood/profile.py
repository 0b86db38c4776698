"""Confidence limits by profile likelihood, widened for small samples.

For n failures, a limit lies where twice the fall in the log-likelihood reaches

    n · ln(1 + t² / (n − 2))

with Student's t for n − 2 degrees of freedom. Profile likelihood is recalled, and not checked
against a text. This threshold is our own choice: it gives the exact limits for complete lognormal
data.
"""

import math

import numpy as np
from scipy import special

from endurance.arrays import Array
from endurance.likelihood.model import Model

CONFIDENCE = 0.90

Limits = tuple[float | None, float | None]
"""A lower and an upper limit, each None where the data sets no bound."""

_MAX_ROUNDS = 40
_FAR_STANDARD_ERRORS = 1000


def log_life_limits(model: Model, x: float, probability: float) -> Limits:
    """Return the 90 % limits of the ln(hours) by which this share of specimens fails at x."""
    estimate = model.log_life(x, probability)
    quantile = model.distribution.error.quantile(probability)
    axis = np.array([1.0, 0, 0])
    return _limits(model, estimate, model.scaling.row(x, estimate), axis, quantile)


def x_limits(model: Model, life_h: float, probability: float = 0.5) -> Limits:
    """Return the 90 % limits of the x at which this share of specimens fails by `life_h` hours."""
    estimate = model.x_for(life_h, probability)
    quantile = model.distribution.error.quantile(probability)
    axis = np.array([0, 0, -1 / model.scaling.x_unit])
    return _limits(model, estimate, model.scaling.row(estimate, math.log(life_h)), axis, quantile)


def slope_limits(model: Model, confidence: float = CONFIDENCE) -> Limits:
    """Return the two-sided limits of the slope of ln(hours) against x."""
    unit = model.scaling.x_unit
    row = np.array([model.slope * unit, 0, -1])
    axis = np.array([unit, 0, 0])
    return _limits(model, model.slope, row, axis, 0, confidence)


def _limits(
    model: Model,
    estimate: float,
    row: Array,
    axis: Array,
    quantile: float,
    confidence: float = CONFIDENCE,
) -> Limits:
    """Return the limits of an estimate, by moving its `row` each way along `axis`."""
    degrees_of_freedom = model.failures - 2
    if degrees_of_freedom < 1:
        return None, None
    # The fall in log-likelihood that gives Student's exact limits for complete lognormal data.
    t = special.stdtrit(degrees_of_freedom, (1 + confidence) / 2)
    critical = math.sqrt(model.failures * math.log1p(t * t / degrees_of_freedom))
    down = _distance_to_limit(model, row, -axis, quantile, critical)
    up = _distance_to_limit(model, row, axis, quantile, critical)
    return None if down is None else estimate - down, None if up is None else estimate + up


def _distance_to_limit(
    model: Model, row: Array, axis: Array, quantile: float, critical: float
) -> float | None:
    """Find where the root of the deviance is `critical`, by Newton's method within a bracket."""
    standard_error = math.sqrt(row @ model.covariance @ row) / abs(float(axis @ model.theta))
    inside = 0.0
    outside = math.inf
    distance = critical * standard_error
    for _ in range(_MAX_ROUNDS):
        root, rate = _profile(model, row + distance * axis, axis, quantile)
        if root < critical:
            inside = distance
        else:
            outside = distance
        proposed = distance + (critical - root) / rate if rate > 0 else math.inf
        if abs(critical - root) < 1e-3 and math.isfinite(proposed):
            return proposed
        if inside > _FAR_STANDARD_ERRORS * standard_error:
            return None
        ceiling = min(outside, 4 * distance)
        distance = proposed if inside < proposed < ceiling else (inside + ceiling) / 2
    return None


def _profile(model: Model, row: Array, axis: Array, quantile: float) -> tuple[float, float]:
    """Return the root of the deviance of the best line through a point, and its derivative."""
    direction = model.covariance @ row
    nearest = model.theta - direction * (row @ model.theta - quantile) / (row @ direction)
    flattened = model.theta / (1 + abs(row @ model.theta - quantile))
    # Every row has -1 in its second place, or else in its third.
    flattened[1 if row[1] else 2] += row @ flattened - quantile
    for start in (nearest, flattened):
        if maximised := model.objective.maximise(start, constraint=row):
            optimum, inverse = maximised
            root = math.sqrt(2 * max(model.maximum - optimum.value, 1e-12))
            multiplier = (row @ inverse @ optimum.gradient) / (row @ inverse @ row)
            return root, float(multiplier * (axis @ optimum.theta)) / root
    return math.inf, 0
