"""Confidence limits by profile likelihood, widened for small samples."""

import math

import numpy as np
from scipy import special

from endurance.arrays import Array
from endurance.likelihood.model import Model

CONFIDENCE = 0.90

Limits = tuple[float | None, float | None]
"""Lower and upper. None where the data sets no bound."""

_MAX_ROUNDS = 40
_FAR_STANDARD_ERRORS = 1000


def log_life_limits(model: Model, x: float, probability: float) -> Limits:
    estimate = model.log_life(x, probability)
    error = model.distribution.shape.quantile(probability)
    along = np.array([1.0, 0, 0])
    return _limits(model, estimate, model.scaling.row(x, estimate), along, error)


def x_limits(model: Model, life_h: float, probability: float = 0.5) -> Limits:
    """Of the x at which that share of specimens has failed by `life_h`."""
    estimate = model.x_for(life_h, probability)
    error = model.distribution.shape.quantile(probability)
    along = np.array([0, 0, -1 / model.scaling.x_unit])
    return _limits(model, estimate, model.scaling.row(estimate, math.log(life_h)), along, error)


def slope_limits(model: Model, confidence: float = CONFIDENCE) -> Limits:
    unit = model.scaling.x_unit
    row, along = np.array([model.slope * unit, 0, -1]), np.array([unit, 0, 0])
    return _limits(model, model.slope, row, along, 0, confidence)


def _limits(
    model: Model,
    estimate: float,
    row: Array,
    along: Array,
    error: float,
    confidence: float = CONFIDENCE,
) -> Limits:
    """How far the point that `row` stands for can move `along` an axis, each way."""
    freedom = model.failures - 2
    if freedom < 1:
        return None, None
    # The fall in log-likelihood that gives Student's exact limits for complete lognormal data.
    t = special.stdtrit(freedom, (1 + confidence) / 2)
    critical = math.sqrt(model.failures * math.log1p(t * t / freedom))
    down = _reach(model, row, -along, error, critical)
    up = _reach(model, row, along, error, critical)
    return None if down is None else estimate - down, None if up is None else estimate + up


def _reach(model: Model, row: Array, along: Array, error: float, critical: float) -> float | None:
    """The distance at which the root of the deviance is `critical`: Newton, kept in a bracket."""
    standard_error = math.sqrt(row @ model.covariance @ row) / abs(float(along @ model.theta))
    inside, outside, distance = 0.0, math.inf, critical * standard_error
    for _ in range(_MAX_ROUNDS):
        root, rate = _profile(model, row + distance * along, along, error)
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


def _profile(model: Model, row: Array, along: Array, error: float) -> tuple[float, float]:
    """The root of the deviance of the best line through a point, and its rate of change."""
    lever = model.covariance @ row
    nearest = model.theta - lever * (row @ model.theta - error) / (row @ lever)
    flattened = model.theta / (1 + abs(row @ model.theta - error))
    # Every row has -1 in its second place, or else in its third.
    flattened[1 if row[1] else 2] += row @ flattened - error
    for start in (nearest, flattened):
        if found := model.surface.climb(start, holding=row):
            top, inverse = found
            root = math.sqrt(2 * max(model.peak - top.value, 1e-12))
            multiplier = (row @ inverse @ top.gradient) / (row @ inverse @ row)
            return root, float(multiplier * (along @ top.theta)) / root
    return math.inf, 0
