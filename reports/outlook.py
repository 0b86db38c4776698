"""The parts of the dashboard's forecast that only a page has: its scale, and its buttons."""

from dataclasses import dataclass
from typing import Self

from django.urls import reverse
from django.utils.http import urlencode

from ageing.studies.advice import advised_cycle_h
from ageing.studies.models import Study
from endurance import Finding
from endurance.wording import celsius, hours, rounded_cycle_h
from presentation.sections.forecast import Outlook

_MARGIN_PERCENT = 10


@dataclass(frozen=True, kw_only=True)
class Scale:
    """Where each figure of a forecast stands, in percent of the width of its picture."""

    lower: str
    ti: str
    upper: str
    width: str
    thermal_class: str | None

    @classmethod
    def of(cls, outlook: Outlook) -> Self | None:
        forecast = outlook.forecast
        if not outlook.range_c or forecast.ti is None:
            return None
        lower, upper = outlook.range_c
        shown = [lower - 2, upper + 2, forecast.thermal_class or lower]
        percent_a_kelvin = (100 - 2 * _MARGIN_PERCENT) / (max(shown) - min(shown))

        def place(value_c: float) -> str:
            return f"{_MARGIN_PERCENT + (value_c - min(shown)) * percent_a_kelvin:.1f}%"

        return cls(
            lower=place(lower),
            ti=place(forecast.ti),
            upper=place(upper),
            width=f"{(upper - lower) * percent_a_kelvin:.1f}%",
            thermal_class=place(forecast.thermal_class) if forecast.thermal_class else None,
        )


@dataclass(frozen=True)
class Advice:
    """An early warning, with the button that follows it if there is one."""

    warning: Finding
    label: str = ""
    url: str = ""

    @classmethod
    def of(cls, warning: Finding, study: Study) -> Self:
        parameters = warning.parameters
        if cycle_h := advised_cycle_h(warning):
            if not any(x.pk == parameters["set"] and x.running for x in study.sets.all()):
                return cls(warning)
            url = reverse("advised-cycle", args=[parameters["set"]])
            return cls(warning, f"Use cycles of {hours(cycle_h)}", url)
        start_c = parameters.get("advised_c", warning.temperature_c)
        start_h = parameters.get("advised_cycle_h")
        if not (isinstance(start_c, int | float) and isinstance(start_h, int | float)):
            return cls(warning)
        values = {"temperature_c": f"{start_c:g}", "cycle_h": f"{rounded_cycle_h(start_h):g}"}
        url = f"{reverse('set-create', args=[study.pk])}?{urlencode(values)}"
        return cls(warning, f"Add a set at {celsius(start_c)}", url)
