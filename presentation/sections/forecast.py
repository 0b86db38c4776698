"""The forecast, worded so that it cannot be taken for a result."""

import math
from dataclasses import dataclass
from datetime import date

from endurance import Evaluation
from endurance.forecast.results import Forecast, SetForecast
from endurance.profiles.profile import WIRE
from endurance.standards import INDEX_H
from endurance.wording import celsius, chance, count, hours, number, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section
from presentation.summary import day_text

TITLE = "Forecast, not a result"
# A bound that lies further under the coolest set is true, but tells nobody anything.
_USEFUL_BOUND_K = 50
_HOPELESS = 0.05
_PROVISO = "Only a correction, a withdrawal or another set could change that."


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
        return "" if ti is None else f"Heading for about {ti:z.0f}{self._index_time}"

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
    def class_is_unlikely(self) -> bool:
        probability = self.forecast.class_probability
        return probability is not None and probability < _HOPELESS

    @property
    def useful_bound(self) -> float | None:
        """`ti_at_least`, rounded down to one decimal, unless it is too low to be of any use."""
        bound = self.forecast.ti_at_least
        if bound is None or bound < self.evaluation.sets[0].temperature_c - _USEFUL_BOUND_K:
            return None
        return math.floor(bound * 10) / 10

    @property
    def certain(self) -> str:
        forecast, bound = self.forecast, self.useful_bound
        if bound is None:
            why = forecast.no_bound_reason or "The cooler sets have too few hours."
            return f"Nothing of use. {why} {self._milestone}".strip()
        text = f"Whatever happens from here, these sets give at least {bound:.1f}{self._index_time}"
        if forecast.class_is_certain:
            text += f", so class {number(forecast.thermal_class or 0)} is reached if the study ends"
            text += " valid" if self._is_wire else " valid and with no adjustment for its scatter"
        return f"{text}. {_PROVISO} {self._milestone}".strip()

    @property
    def end(self) -> str:
        forecast = self.forecast
        if forecast.remaining_h is None:
            return ""
        expected, latest = forecast.finishes_on, forecast.finishes_by
        by = f", and 95 % likely by {day_text(latest)}" if latest and latest != expected else ""
        return f"Expected {_when(expected, forecast.remaining_h, on='on ')}{by}."

    @property
    def family(self) -> str:
        if not (family := self.forecast.family):
            return ""
        name = f"the family “{family.name}”" if family.name else "its family"
        slope = f"the slope of {name}, {number(round(family.slope_k, -1))} K"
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
        unfinished = [each for each in self.evaluation.sets if each.time_to_failure_h is None]
        temperatures_c = [each.temperature_c for each in unfinished]
        rows = []
        for result, each in zip(unfinished, self.forecast.sets, strict=True):
            name = celsius(each.temperature_c)
            if temperatures_c.count(each.temperature_c) > 1:
                name += f", now at {hours(result.aged_h)}"
            rows.append(
                [name, _time(each), _cycles(each), _when(each.finishes_on, each.remaining_h)]
            )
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
    def _index_time(self) -> str:
        index_h = self.evaluation.index_h
        return "" if index_h == INDEX_H else f" at {hours(index_h)}"

    @property
    def _milestone(self) -> str:
        forecast = self.forecast
        milestone = forecast.class_milestone
        if not milestone or forecast.remaining_h is None or self.class_is_unlikely:
            return ""
        # Other running sets count with their hours so far, so they can only bring it forward.
        is_alone = len(forecast.sets) == 1
        if not is_alone and milestone.remaining_h > forecast.sets[0].remaining_h:
            return ""
        when = _when(milestone.reached_on, milestone.remaining_h, on="on " if is_alone else "by ")
        return (
            f"Class {number(forecast.thermal_class or 0)} becomes certain {when}, if the survivors "
            f"at {celsius(milestone.temperature_c)} last until then."
        )


def _time(expected: SetForecast) -> str:
    low, high = (
        number(float(f"{h:.3g}"), 4) for h in (expected.time_lower_h, expected.time_upper_h)
    )
    return _with_range(rough_hours(expected.time_to_failure_h), low, high)


def _cycles(expected: SetForecast) -> str:
    middle, low, high = expected.cycles_to_failure, expected.cycles_lower, expected.cycles_upper
    if middle is None or low is None or high is None:
        return "–"
    return _with_range(number(middle, 1), number(low, 1), number(high, 1))


def _with_range(middle: str, low: str, high: str) -> str:
    return middle if low == high else f"{middle} ({low} to {high})"


def _when(day: date | None, remaining_h: float, *, on: str = "") -> str:
    if day:
        return on + day_text(day)
    return f"after {count(math.ceil(remaining_h / 24), 'more oven day')}"
