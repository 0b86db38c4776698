"""Each temperature's own life distribution, which owes nothing to the Arrhenius line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from endurance.errors import NoResultError
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.model import fit_one_level
from endurance.likelihood.observations import Observation


@dataclass(frozen=True, kw_only=True)
class OwnFit:
    """One temperature's fit of ln(hours) = location + sigma·e, or the reason why it has none."""

    distribution: Distribution
    temperature_c: float
    specimens: int
    failures: int
    location: float | None = None
    sigma: float | None = None
    reason: str | None = None

    def life_h(self, probability: float = 0.5) -> float | None:
        """Return exp(location + sigma · quantile(probability)), by when that share fails."""
        if self.location is None or self.sigma is None:
            return None
        return math.exp(self.location + self.sigma * self.distribution.error.quantile(probability))


def own_fits(observations: Sequence[Observation], distribution: Distribution) -> list[OwnFit]:
    """Fit each temperature alone by maximum likelihood, the coolest first.

    The method is recalled, and not checked against a text.
    """
    fits = []
    for temperature_c in sorted({each.temperature_c for each in observations}):
        own = [each for each in observations if each.temperature_c == temperature_c]
        location = sigma = reason = None
        try:
            location, sigma = fit_one_level([each.interval for each in own], distribution)
        except NoResultError as error:
            reason = str(error)
        fits.append(
            OwnFit(
                distribution=distribution,
                temperature_c=temperature_c,
                specimens=sum(each.count for each in own),
                failures=sum(each.count for each in own if each.by_h),
                location=location,
                sigma=sigma,
                reason=reason,
            )
        )
    return fits
