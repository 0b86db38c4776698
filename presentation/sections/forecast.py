"""The forecast, worded so that it cannot be taken for a result."""

from datetime import date
from typing import Any

from endurance.documents import Document
from endurance.wording import celsius, chance, count, number, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section

TITLE = "Forecast, not a result"


def forecast_section(document: Document) -> Section:
    forecast = document["forecast"]
    if forecast["ti"] is None:
        return Section(TITLE, [blocks.text(f"There is none yet. {forecast['reason']}")])
    return Section(
        TITLE,
        [
            blocks.facts(
                [("Expected final TI", f"{forecast['ti']:.1f}"), *forecast_facts(forecast)]
            ),
            set_forecasts(forecast),
            *([blocks.findings(forecast["warnings"])] if forecast["warnings"] else []),
            blocks.text(forecast["assumption"], minor=True),
        ],
    )


def forecast_facts(forecast: dict[str, Any]) -> list[tuple[str, str]]:
    facts = [("90 % interval", f"{forecast['ti_lower']:.1f} to {forecast['ti_upper']:.1f}")]
    if forecast["class_probability"] is not None:
        reaching = f"Chance of class {number(forecast['thermal_class'])}"
        facts.append((reaching, chance(forecast["class_probability"])))
    facts.append(("Expected end", _end(forecast)))
    if forecast["finishes_by"]:
        facts.append(("95 % sure by", _day(forecast["finishes_by"])))
    return facts


def set_forecasts(forecast: dict[str, Any]) -> Block:
    rows = [
        [celsius(each["temperature_c"]), _time(each), _cycles(each), _end(each)]
        for each in forecast["sets"]
    ]
    columns = ["Set", "Time to failure (90 %)", "Cycles (90 %)", "Expected end"]
    return blocks.table(columns, rows, figures=range(1, 4))


def _time(expected: dict[str, Any]) -> str:
    middle, low, high = (
        rough_hours(expected[f"time_{k}_h"]) for k in ("to_failure", "lower", "upper")
    )
    return f"{middle} ({low.removesuffix(' h')} to {high.removesuffix(' h')})"


def _cycles(expected: dict[str, Any]) -> str:
    if expected["cycles_to_failure"] is None:
        return "–"
    middle, low, high = (
        number(expected[f"cycles_{name}"], 1) for name in ("to_failure", "lower", "upper")
    )
    return f"{middle} ({low} to {high})"


def _end(expected: dict[str, Any]) -> str:
    if expected["finishes_on"]:
        return _day(expected["finishes_on"])
    return f"after {count(round(expected['remaining_h'] / 24), 'more oven day')}"


def _day(iso: str) -> str:
    day = date.fromisoformat(iso)
    return f"{day.day} {day:%b %Y}"
