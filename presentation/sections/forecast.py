"""The forecast, worded so that it cannot be taken for a result."""

from datetime import date

from endurance.forecast.results import Forecast, SetForecast
from endurance.wording import celsius, chance, count, index_text, number, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section

TITLE = "Forecast, not a result"


def forecast_section(forecast: Forecast) -> Section:
    if forecast.ti is None:
        return Section(TITLE, [blocks.text(f"There is none yet. {forecast.reason}")])
    facts = [
        ("Expected final TI", index_text(forecast.ti, forecast.thermal_class)),
        *forecast_facts(forecast),
    ]
    content = [blocks.facts(facts), set_forecasts(forecast)]
    if forecast.warnings:
        content.append(blocks.findings(forecast.warnings))
    content.append(blocks.text(forecast.assumption, minor=True))
    return Section(TITLE, content)


def forecast_facts(forecast: Forecast) -> list[tuple[str, str]]:
    facts = [("90 % interval", f"{forecast.ti_lower:.1f} to {forecast.ti_upper:.1f}")]
    if forecast.thermal_class is not None and forecast.class_probability is not None:
        reaching = f"Chance of class {number(forecast.thermal_class)}"
        facts.append((reaching, chance(forecast.class_probability)))
    facts.append(("Expected end", _end(forecast)))
    if forecast.finishes_by:
        facts.append(("Latest likely end (95 %)", _day(forecast.finishes_by)))
    return facts


def set_forecasts(forecast: Forecast) -> Block:
    rows = [
        [celsius(each.temperature_c), _time(each), _cycles(each), _end(each)]
        for each in forecast.sets
    ]
    columns = ["Set", "Time to failure (90 %)", "Cycles (90 %)", "Expected end"]
    return blocks.table(columns, rows, figures=range(1, 4))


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
    if expected.finishes_on:
        return _day(expected.finishes_on)
    return f"after {count(round((expected.remaining_h or 0) / 24), 'more oven day')}"


def _day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
