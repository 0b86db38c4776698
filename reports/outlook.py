"""The parts of the dashboard's forecast that only a page has: its scale, buttons and tasks."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

from django.urls import reverse
from django.utils.http import urlencode

from ageing.studies.advice import advised_cycle_h
from ageing.studies.models import Study
from core import clock
from endurance import Finding, Severity
from endurance.wording import celsius, hours, number, rounded_cycle_h
from presentation.sections.forecast import Outlook

_MARGIN_PERCENT = 10
# More than a long weekend makes of a daily cycle.
_SUSPECT_RATIO = 5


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


def advice_for(warnings: Iterable[Finding], study: Study) -> list[Advice]:
    """Give each warning its button. Of several that share one, the last has it."""
    advice = [Advice.of(each, study) for each in warnings]
    last_with = {each.url: each for each in advice}
    return [each if last_with[each.url] is each else Advice(each.warning) for each in advice]


def other_tasks(outlook: Outlook, study: Study) -> Iterator[str]:
    """Yield a sentence for each thing to be done that no early warning tells."""
    evaluation, forecast = outlook.evaluation, outlook.forecast
    unfinished = {each.id: each for each in evaluation.sets if each.time_to_failure_h is None}
    for specimen_set in (each for each in study.sets.all() if each.pk in unfinished):
        if not specimen_set.running:
            yield f"Resume or exclude the {specimen_set} set, which was stopped before its end."
        lengths_h = [*unfinished[specimen_set.pk].cycle_hours, specimen_set.cycle_h or 0]
        for n, cycle_h in enumerate(lengths_h[1:-1], start=2):
            if cycle_h > _SUSPECT_RATIO * max(lengths_h[n - 2], lengths_h[n]):
                yield (
                    f"Check cycle {n} at {specimen_set}. Its {hours(cycle_h)} are far more than "
                    "the set’s other cycles, and all of the above rests on them."
                )
    days = [each.finishes_on for each in forecast.sets]
    days += [forecast.class_milestone.reached_on] if forecast.class_milestone else []
    if any(day and day < clock.today() for day in days):
        yield "Record the tests that are overdue. The dates here count from the last entries."
    if any(each.severity is Severity.ERROR for each in evaluation.findings):
        yield "Mend the errors under Findings, or the study will not be valid."
    if outlook.class_is_unlikely:
        yield (
            f"Class {number(forecast.thermal_class or 0)} is unlikely. Check the batch’s identity "
            "and the ovens, and decide whether to go on."
        )
