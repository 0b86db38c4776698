"""What one set's lives say about its true median and its scatter."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from endurance.arrays import Array
from endurance.forecast.scatter import surviving
from endurance.lives import Life

_SIGMA_STEP = math.log(1 / 0.05) / 11
SIGMAS = 0.05 * np.exp(_SIGMA_STEP * np.arange(12))
"""The values that a study's usual sigma of ln(hours) may have, from 0.05 to 1."""
SET_SIGMAS = 0.05 * np.exp(_SIGMA_STEP * np.arange(-2, 14))
"""The values for one set. A set has its study's sigma, or one up to two steps from it."""
_SET_SIGMA_SPREAD = 0.25
_STEPS = np.exp(-0.5 * (_SIGMA_STEP * np.arange(-2, 3) / _SET_SIGMA_SPREAD) ** 2)
STEP_WEIGHTS = _STEPS / _STEPS.sum()
_SET_GIVEN_STUDY = np.array([np.pad(STEP_WEIGHTS, (n, 11 - n)) for n in range(12)])

# The median is known best near the set's own hours, so the bins are finest there.
_EDGES = 0.075 * np.sinh(0.22 * np.arange(-17, 22))
_MIDDLES = 0.075 * np.sinh(0.22 * (np.arange(-17, 23) - 0.5))
# An exact time counts as a failure within a hundredth of ln(hours).
_EXACT_WIDTH = 0.01
# No single specimen can rule a median out, however wildly its time was mistyped.
_LEAST_PROBABILITY = 1e-10


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """A set's likelihood, as a step function of its true median in ln(hours)."""

    failures: int
    edges: Array
    """The steps. The first and the last bin reach to infinity."""
    likelihood: Array
    """The likelihood by shape, by `SET_SIGMAS` and by bin, scaled so that its largest is 1."""

    @classmethod
    def of(cls, lives: Iterable[Life]) -> Self | None:
        """Tabulate the likelihood of lives, or return None if none of them has any hours yet.

        Each contributes S(after) − S(by), where S is `scatter.surviving`. A withdrawn specimen is
        censored at its last test.
        """
        counted = Counter(_log_span(life) for life in lives if life.hours)
        if not counted:
            return None
        spans, counts = map(np.array, zip(*sorted(counted.items()), strict=True))
        latest_known = np.where(np.isinf(spans[:, 1]), spans[:, 0], spans[:, 1])
        centre = np.median(np.repeat(latest_known, counts))
        ends, places = np.unique(spans, return_inverse=True)
        after, by = places.reshape(-1, 2).T
        shares = surviving((ends[:, None, None] - centre - _MIDDLES) / SET_SIGMAS[:, None])
        probabilities = np.maximum(shares[:, after] - shares[:, by], _LEAST_PROBABILITY)
        logs = np.einsum("o,sogb->sgb", counts, np.log(probabilities))
        return cls(
            failures=int(counts[np.isfinite(spans[:, 1])].sum()),
            edges=centre + _EDGES,
            likelihood=np.exp(np.maximum(logs - logs.max(), -300)),
        )

    @property
    def by_study_sigma(self) -> Array:
        """The likelihood by shape, by `SIGMAS` and by bin, over all sigmas of the set's own."""
        return np.asarray(_SET_GIVEN_STUDY @ self.likelihood)


def _log_span(life: Life) -> tuple[float, float]:
    after_h, by_h = life.span_h
    after = math.log(after_h) if after_h else -math.inf
    if math.log(by_h) - after >= _EXACT_WIDTH:
        return after, math.log(by_h)
    step = math.floor(after / _EXACT_WIDTH)
    return step * _EXACT_WIDTH, (step + 1) * _EXACT_WIDTH
