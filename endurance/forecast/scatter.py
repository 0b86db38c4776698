"""The ways in which lives may scatter about their set's median: ln(life) = median + sigma·z.

Each shape of z is normal or Weibull, mixed with a share of freaks that mostly fail early.
"""

import math
from functools import cache

import numpy as np
from scipy import special

from endurance.arrays import Array, Indices

# In this order: normal and Weibull, each with few freaks and then with many.
SHAPE_WEIGHTS = np.array([0.40, 0.20, 0.27, 0.13])
_FREAK_SHARES = (0.002, 0.05)
_FREAK_MEAN, _FREAK_SD = -5, 4
# With this scale, a Weibull z has about the spread of a normal one.
_WEIBULL_SCALE = 0.8
_Z_GRID = np.linspace(math.asinh(-30), math.asinh(60), 4096)
_LOG_HAZARD_GRID = np.linspace(-15, 5, 8192)


def surviving(z: Array) -> Array:
    """Return the share of specimens that outlive `z`, for each shape along a new first axis.

    The normal share is Φ(−z), the Weibull share exp(−ln 2 · exp(z / 0.8)), and that of the freaks
    Φ(−(z + 5) / 4).
    """
    weibull = np.exp(-math.log(2) * np.exp(np.clip(z / _WEIBULL_SCALE, -40, 6)))
    freaks = special.ndtr((_FREAK_MEAN - z) / _FREAK_SD)
    return np.array(
        [
            (1 - share) * sound + share * freaks
            for sound in (special.ndtr(-z), weibull)
            for share in _FREAK_SHARES
        ]
    )


def draw_beyond(z: Array, shapes: Indices, rng: np.random.Generator) -> Array:
    """Draw a value above each `z`, from the shape of its row.

    The cumulative hazard that a survivor has yet to meet is exponential, whatever the shape.
    """
    hazards, quantiles = _tables()
    met = _look_up(hazards, shapes, np.arcsinh(z), _Z_GRID)
    log_hazard = np.log(met + rng.standard_exponential(z.shape))
    return np.maximum(_look_up(quantiles, shapes, log_hazard, _LOG_HAZARD_GRID), z)


@cache
def _tables() -> tuple[Array, Array]:
    """Return each shape's cumulative hazard by asinh(z), and its z by ln(cumulative hazard)."""
    z = np.sinh(_Z_GRID)
    hazards = -np.log(surviving(z))
    return hazards, np.array([np.interp(_LOG_HAZARD_GRID, np.log(each), z) for each in hazards])


def _look_up(table: Array, shapes: Indices, values: Array, grid: Array) -> Array:
    """Read the nearest entry on an even grid, which is several times as fast as interpolating."""
    columns = np.clip((values - grid[0]) / (grid[1] - grid[0]) + 0.5, 0, len(grid) - 1)
    return np.asarray(table.take(columns.astype(np.intp) + len(grid) * shapes[:, None]))
