"""What a study's forecast is told of the laboratory, by the apps that know it."""

from collections.abc import Callable
from typing import Any

from ageing.studies.models import Study
from endurance import ForecastInputs

FORECAST_INPUT_SOURCES: dict[str, Callable[[Study], dict[str, Any]]] = {}
"""Functions that each give some fields of `ForecastInputs`. An app adds its own when it loads."""


def forecast_inputs(study: Study) -> ForecastInputs:
    values: dict[str, Any] = {}
    for source in FORECAST_INPUT_SOURCES.values():
        values |= source(study)
    return ForecastInputs(**values)
