"""The single-point test of a changed insulation system (IEC 61858-2:2014, 9.2)."""

import math


def evaluate(
    *, slope_k, reference_index_c, ageing_temperature_c, reference_life_h, candidate_life_h
):
    """Return the correlation time in hours, and the candidate's RTE in °C."""
    at_index = slope_k / (reference_index_c + 273.15)
    at_test = slope_k / (ageing_temperature_c + 273.15)
    correlation_h = reference_life_h * math.exp(at_index - at_test)
    rte = slope_k / (math.log(correlation_h / candidate_life_h) + at_test) - 273.15
    return {"correlation_time_h": correlation_h, "rte": rte}
