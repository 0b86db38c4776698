"""Weights that estimate a normal mean and variance from the lowest n of m values."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import special

from endurance.arrays import Array


@dataclass(frozen=True)
class Weights:
    """The coefficients that estimate a normal mean and variance from the lowest n of m values.

    With d the distances from the n-th value down to the others:

        mean = n-th value − mu · mean(d),  variance = alpha · Σd² + beta · (Σd)²

    That mean has epsilon times the variance of the mean of n uncensored values.
    """

    alpha: float
    beta: float
    mu: float
    epsilon: float


@lru_cache(maxsize=1024)
def weights(m: int, n: int) -> Weights:
    """Return the dimensionless coefficients for the lowest n of m normal values.

    Both estimates are unbiased, and alpha and beta give the variance estimate its least variance. A
    complete set has alpha = 1/(n − 1), beta = −1/(n · (n − 1)), mu = 1 − 1/n and epsilon = 1. These
    definitions are recalled; the values are computed from normal order statistics, and not checked
    against IEC 60216-3.
    """
    if n == m:
        return Weights(1 / (n - 1), -1 / (n * (n - 1)), 1 - 1 / n, 1)
    # Given the n-th value u, the k others are independent, so each moment is one integral over u.
    u, probability = _order_statistic(m, n)
    d1, d2, d3, d4 = _distance_moments(u)
    k = n - 1
    pairs = k * (k - 1)
    triples = k * (k - 1) * (k - 2)
    quadruples = k * (k - 1) * (k - 2) * (k - 3)
    squares = k * d2
    squared_sum = k * d2 + pairs * d1**2
    both = k * d4 + pairs * (d2**2 + 2 * d3 * d1) + triples * d2 * d1**2
    fourth = k * d4 + pairs * (4 * d3 * d1 + 3 * d2**2) + 6 * triples * d2 * d1**2
    products = np.array([[k * d4 + pairs * d2**2, both], [both, fourth + quadruples * d1**4]])
    means = np.array([squares, squared_sum]) @ probability
    # Scaled, as the two terms differ by a factor of n. With n = 2 they are one and the same.
    best = np.linalg.lstsq(products @ probability / np.outer(means, means), np.ones(2))[0]
    alpha, beta = (best / best.sum() / means).tolist()
    mu = float(u @ probability / (d1 @ probability))
    variance = (u**2 - 2 * mu * u * d1 + mu**2 * squared_sum / k**2) @ probability
    return Weights(alpha, beta, mu, n * float(variance))


def _order_statistic(m: int, n: int) -> tuple[Array, Array]:
    """Return a grid for the n-th lowest of m standard normal values, and each point's chance."""
    low = special.ndtri(special.betaincinv(n, m - n + 1, 1e-14))
    high = -special.ndtri(special.betaincinv(m - n + 1, n, 1e-14))
    u = np.linspace(float(low), float(high), 200)
    log_density = (n - 1) * special.log_ndtr(u) + (m - n) * special.log_ndtr(-u) - u**2 / 2
    return u, special.softmax(log_density)


def _distance_moments(u: Array) -> list[Array]:
    """Return the first four moments of u − y, for a standard normal y that lies below u.

    M[j] = u · M[j − 1] + (j − 1) · M[j − 2],  M[0] = 1,  M[1] = u + φ(u) / Φ(u)
    """
    first = u + np.exp(-(u**2) / 2 - special.log_ndtr(u)) / np.sqrt(2 * np.pi)
    moments = [np.ones_like(u), first]
    for order in (2, 3, 4):
        moments.append(u * moments[-1] + (order - 1) * moments[-2])
    return moments[1:]
