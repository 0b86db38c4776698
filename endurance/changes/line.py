"""An established system's original ageing line, and the RTE that follows from it (9.2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from endurance import limits
from endurance.errors import DataError
from endurance.line import EXACT_KELVIN_OFFSET, exact_celsius, exact_reciprocal_kelvin
from endurance.standards import INDEX_H
from endurance.wording import number

TEST_LIFE_H = (1000, 2000)
USUAL_LIMIT_K = 5.0
WRONG_LOGARITHM = "slope_suggests_wrong_logarithm"
"""The code of the error that `OriginalLine.check_logarithm` raises."""
# Insulation halves its life in about 8 to 15 K, and a slope in log10 makes that 2.3 times as wide.
PLAUSIBLE_HALVING_K = (4.5, 21)


@dataclass(frozen=True, kw_only=True)
class OriginalLine:
    """An established system's Arrhenius line, given by its slope and its life at its index."""

    slope_k: float
    """The slope M of ln(hours) against 1/K, in K, which is ln 10 times the b of `Line`."""
    index_c: float
    life_at_index_h: float = INDEX_H

    def __post_init__(self) -> None:
        limits.SLOPE.check(self.slope_k)
        limits.TEMPERATURE_INDEX.check(self.index_c)

    def hours(self, temperature_c: float) -> float:
        """Return the life in hours at a temperature: life_at_index_h / exp(log_acceleration)."""
        return self.life_at_index_h / math.exp(self.log_acceleration(temperature_c))

    def temperature_c(self, hours: float) -> float | None:
        """Return the temperature in °C at which the line gives this life, if it ever does.

        1/T = 1/T_index + ln(hours / life_at_index_h) / M, with T in kelvin
        """
        x = exact_reciprocal_kelvin(self.index_c)
        return exact_celsius(x + math.log(hours / self.life_at_index_h) / self.slope_k)

    def log_acceleration(self, temperature_c: float) -> float:
        """Return the logarithm of how much faster ageing is at this temperature than at the index.

            M / (index_c + 273.15) − M / (temperature_c + 273.15)

        This is the exponent in the correlation time of IEC 61858-2, 9.2.
        """
        x_index, x = map(exact_reciprocal_kelvin, (self.index_c, temperature_c))
        # Bounded, so that a wild line gives a wild figure and no overflow.
        return min(max(self.slope_k * (x_index - x), -99), 99)

    @property
    def halving_k(self) -> float:
        """The halving interval at the index in K, ln 2 · (index_c + 273.15)² / M.

        This is equation 3 of IEC 60216-1, 12.2, in natural logarithms and with the exact offset.
        """
        return math.log(2) * (self.index_c + EXACT_KELVIN_OFFSET) ** 2 / self.slope_k

    def check_logarithm(self) -> None:
        """Raise a `DataError` if the halving interval suggests a slope of the wrong logarithm."""
        if PLAUSIBLE_HALVING_K[0] <= self.halving_k <= PLAUSIBLE_HALVING_K[1]:
            return
        advice = (
            "If it is b, of log10 hours, then M is 2.303 times that: "
            f"{self.slope_k * math.log(10):.0f}."
            if self.halving_k > PLAUSIBLE_HALVING_K[1]
            else "Was it multiplied by 2.303 when it already was of the natural logarithm?"
        )
        raise DataError(
            f"A slope of {number(self.slope_k)} K would halve life every {self.halving_k:.1f} K, "
            f"which suggests the wrong logarithm. {advice}",
            code=WRONG_LOGARITHM,
        )


@dataclass(frozen=True, kw_only=True)
class SinglePoint:
    """The correlation time in hours, and the candidate's RTE in °C."""

    correlation_time_h: float
    rte: float


def single_point(
    *,
    slope_k: float,
    reference_index_c: float,
    ageing_temperature_c: float,
    reference_life_h: float,
    candidate_life_h: float,
) -> SinglePoint:
    """Calculate the correlation time and the candidate's RTE (IEC 61858-2, 9.2).

        t_x = reference_life_h · exp(M / (T_R + 273.15) − M / (T_A + 273.15))
        RTE = M / (ln(t_x / candidate_life_h) + M / (T_A + 273.15)) − 273.15

    M is `slope_k`, the slope of ln(hours) against 1/K. T_R is the reference's index and T_A the
    ageing temperature, both in °C. Our copy ends before it defines these symbols, so their meanings
    are inferred from the equations.
    """
    line = OriginalLine(slope_k=slope_k, index_c=reference_index_c)
    limits.AGEING_TEMPERATURE.check(ageing_temperature_c)
    limits.LIFE_HOURS.check(reference_life_h)
    limits.LIFE_HOURS.check(candidate_life_h)
    if ageing_temperature_c <= reference_index_c:
        raise DataError("The ageing temperature must lie above the reference's index.")
    correlation_h = reference_life_h * math.exp(line.log_acceleration(ageing_temperature_c))
    x = exact_reciprocal_kelvin(ageing_temperature_c)
    rte = exact_celsius(x + math.log(correlation_h / candidate_life_h) / slope_k)
    if rte is None:
        raise DataError("The candidate outlives the reference by more than this slope can express.")
    return SinglePoint(correlation_time_h=correlation_h, rte=rte)


def propose_temperature(line: OriginalLine, programme_c: Sequence[float]) -> float:
    """Return the original programme's temperature in °C that suits a single-point test best.

    IEC 61858-2, 9.1 b asks for an expected life of 1000 to 2000 h. We take the temperature whose
    life is nearest, as a ratio, to √(1000 · 2000) h.
    """
    aim = math.log(math.prod(TEST_LIFE_H)) / 2
    return min(programme_c, key=lambda c: abs(math.log(line.hours(c)) - aim))
