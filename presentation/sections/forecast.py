"""The forecast, worded so that it cannot be taken for a result."""

import math
from dataclasses import dataclass
from datetime import date

from endurance import Evaluation
from endurance.forecast.results import Forecast, SetForecast
from endurance.profiles.profile import WIRE
from endurance.wording import celsius, chance, count, hours, number, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section

TITLE = "Forecast, not a result"
# A bound that lies further under the forecast is true, but tells nobody anything.
_USEFUL_BOUND_K = 40
_HOPELESS = 0.05


@dataclass(frozen=True)
class Outlook:
    """An unfinished study's forecast in sentences. One that does not apply is empty."""

    evaluation: Evaluation

    @property
    def forecast(self) -> Forecast:
        return self.evaluation.forecast

    @property
    def heading(self) -> str:
        ti = self.forecast.ti
        return "" if ti is None else f"Heading for about {ti:z.0f}"

    @property
    def range_c(self) -> tuple[int, int] | None:
        """The 90 % interval, rounded outwards."""
        lower, upper = self.forecast.ti_lower, self.forecast.ti_upper
        return None if lower is None or upper is None else (math.floor(lower), math.ceil(upper))

    @property
    def how_sure(self) -> str:
        forecast = self.forecast
        if not self.range_c:
            return ""
        text = "The final TI is 90 % likely to lie between {} and {}.".format(*self.range_c)
        if forecast.class_probability is None or forecast.class_is_certain:
            return text
        thermal_class = number(forecast.thermal_class or 0)
        return (
            f"{text} The chance of class {thermal_class} is {chance(forecast.class_probability)}."
        )

    @property
    def useful_bound(self) -> float | None:
        """`ti_at_least`, rounded down to one decimal, unless it is too low to be of any use."""
        forecast = self.forecast
        coolest_c = min((each.temperature_c for each in self.evaluation.sets), default=0)
        bound = forecast.ti_at_least
        if bound is None or bound < (forecast.ti or coolest_c) - _USEFUL_BOUND_K:
            return None
        return math.floor(bound * 10) / 10

    @property
    def certain(self) -> str:
        forecast, bound = self.forecast, self.useful_bound
        if bound is None:
            why = forecast.no_bound_reason or "The cooler sets have too few hours."
            return f"Nothing yet. {why} {self._milestone}".strip()
        text = f"Whatever happens from here, these sets give at least {bound:.1f}"
        if not forecast.class_is_certain:
            return f"{text}. {self._milestone}".strip()
        text += (
            f", so class {number(forecast.thermal_class or 0)} is reached if the study ends valid"
        )
        return f"{text}." if self._is_wire else f"{text}, and its index needs no adjustment."

    @property
    def end(self) -> str:
        forecast = self.forecast
        if forecast.remaining_h is None:
            return ""
        if not forecast.finishes_on:
            return f"Expected {_end(forecast)}."
        latest = forecast.finishes_by
        by = f", and 95 % likely by {_day(latest)}" if latest else ""
        return f"Expected on {_day(forecast.finishes_on)}{by}."

    @property
    def family(self) -> str:
        if not (family := self.forecast.family):
            return ""
        slope = f"the slope of the family “{family.name}”, {number(round(family.slope_k, -1))} K"
        if family.weight < 0.5:
            return f"This study’s data speaks against {slope}, so the forecast leans little on it."
        return f"The forecast leans on {slope}, as far as this study’s data agrees with it."

    @property
    def assumptions(self) -> str:
        forecast = self.forecast
        sentences = [forecast.assumption]
        if not self._is_wire:
            sentences.append("The TI is the line’s, before any adjustment for its scatter.")
        if any(each.finishes_on for each in forecast.sets):
            calendar = (
                "follow the working hours, with" if forecast.follows_working_hours else "have"
            )
            pause = f"a pause of {hours(forecast.pause_h)}" if forecast.pause_h else "no pause"
            sentences.append(f"Dates {calendar} {pause} between cycles.")
        return " ".join(sentences)

    @property
    def sets(self) -> Block:
        rows = [
            [celsius(each.temperature_c), _time(each), _cycles(each), _end(each)]
            for each in self.forecast.sets
        ]
        columns = ["Set", "Time to failure (90 %)", "Cycles (90 %)", "Expected end"]
        return blocks.table(columns, rows, figures=range(1, 4))

    def section(self) -> Section:
        forecast = self.forecast
        if forecast.ti is None:
            content = [blocks.text(f"There is none yet. {forecast.reason}")]
            if self.useful_bound is not None:
                content.append(blocks.text(self.certain))
            return Section(TITLE, content)
        facts = [
            ("Final TI", f"{self.heading}. {self.how_sure}"),
            ("Certain", self.certain),
            ("End", self.end),
        ]
        content = [blocks.facts(facts), self.sets]
        if forecast.warnings:
            content.append(blocks.findings(forecast.warnings))
        content.append(blocks.text(f"{self.assumptions} {self.family}".strip(), minor=True))
        return Section(TITLE, content)

    @property
    def _is_wire(self) -> bool:
        return self.evaluation.standard == WIRE

    @property
    def _milestone(self) -> str:
        forecast = self.forecast
        milestone, probability = forecast.class_milestone, forecast.class_probability
        if not milestone or probability is None or probability < _HOPELESS:
            return ""
        when = _when(milestone.reached_on, milestone.remaining_h, on="on ")
        return (
            f"Class {number(forecast.thermal_class or 0)} becomes certain {when}, if the "
            f"{celsius(milestone.temperature_c)} set lasts until then."
        )


def _time(expected: SetForecast) -> str:
    low, high = (
        number(float(f"{h:.3g}"), 4) for h in (expected.time_lower_h, expected.time_upper_h)
    )
    return f"{rough_hours(expected.time_to_failure_h)} ({low} to {high})"


def _cycles(expected: SetForecast) -> str:
    middle, low, high = expected.cycles_to_failure, expected.cycles_lower, expected.cycles_upper
    if middle is None or low is None or high is None:
        return "–"
    return f"{number(middle, 1)} ({number(low, 1)} to {number(high, 1)})"


def _end(expected: Forecast | SetForecast) -> str:
    return _when(expected.finishes_on, expected.remaining_h or 0)


def _when(day: date | None, remaining_h: float, *, on: str = "") -> str:
    if day:
        return on + _day(day)
    return f"after {count(math.ceil(remaining_h / 24), 'more oven day')}"


def _day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
