"""From a file of any kind to its evaluation. Messages name the options of `labapp evaluate`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from endurance.errors import DataError
from endurance.estimators import Estimator
from endurance.evaluation import Evaluation
from endurance.files import read_file
from endurance.files.readings import Readings
from endurance.material.curves import Curve
from endurance.material.evaluate import (
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
)
from endurance.material.readings import EndPoint, MeasuredSet
from endurance.numbers import parse_number
from endurance.results import Regression
from endurance.standards import INDEX_H
from endurance.wire.evaluate import evaluate_wire
from endurance.wording import celsius, hours


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    estimator: str = Estimator.MEDIAN
    regression: str = Regression.SETS
    index_hours: float = INDEX_H
    thermal_class: float | None = None
    material: bool = False
    end_point: str | None = None
    initial_value: float | None = None
    curve: str = Curve.LOG_LINEAR
    fit_times: Sequence[str] = ()


def evaluate_file(path: Path, options: FileOptions) -> Evaluation:
    content = read_file(path)
    common: dict[str, Any] = {
        "index_h": options.index_hours,
        "thermal_class": options.thermal_class,
    }
    is_wire = not (options.material or isinstance(content, Readings))
    if options.regression != Regression.SETS and not is_wire:
        raise DataError("--regression is for wire only.")
    destructive = isinstance(content, Readings) and content.destructive
    if (options.curve != Curve.LOG_LINEAR or options.fit_times) and not destructive:
        raise DataError(
            f"--curve and --fit-times are for destructive readings, unlike {path.name}."
        )
    if isinstance(content, Readings):
        return _evaluate_readings(content, options, common)
    if options.end_point is not None:
        raise DataError(f"--end-point is for measured values, and {path.name} has no value column.")
    if options.material:
        return evaluate_material(content, estimator=options.estimator, **common)
    return evaluate_wire(
        content, estimator=options.estimator, regression=options.regression, **common
    )


def _evaluate_readings(
    content: Readings, options: FileOptions, common: dict[str, Any]
) -> Evaluation:
    if options.end_point is None:
        raise DataError(
            "Measured values need an end point, such as --end-point 50% or --end-point 12.5."
        )
    sets, unaged = content.sets, content.unaged
    if options.initial_value is not None:
        if unaged or any(not each.time_h for measured in sets for each in measured.readings):
            raise DataError("The values at 0 h give the initial value. Leave out --initial-value.")
        unaged = [options.initial_value]
    common |= {"end_point": EndPoint.parse(options.end_point), "unaged": unaged}
    if content.destructive:
        for choice in options.fit_times:
            sets = _with_times(sets, choice)
        evaluation = evaluate_destructive(sets, curve=options.curve, **common)
    else:
        evaluation = evaluate_non_destructive(sets, estimator=options.estimator, **common)
    if evaluation.ageing and evaluation.ageing.reason:
        lacking = evaluation.ageing.initial_value is None
        raise DataError(
            evaluation.ageing.reason + " Add rows at 0 h, or give --initial-value." * lacking
        )
    return evaluation


def _with_times(sets: list[MeasuredSet], choice: str) -> list[MeasuredSet]:
    at, _, listed = choice.partition(":")
    times_h = {float(parse_number(each)) for each in listed.split(",") if each}
    if len(times_h) < 2:
        raise DataError("--fit-times takes a temperature and two or more times: 70:336,672,1008.")
    temperature_c = float(parse_number(at))
    known = {t for each in sets if each.temperature_c == temperature_c for t in each.times_h}
    if not known:
        raise DataError(f"--fit-times: there is no set at {celsius(temperature_c)}.")
    if unknown := sorted(times_h - known):
        raise DataError(
            f"--fit-times: {celsius(temperature_c)} has no values after {hours(unknown[0])}."
        )
    return [
        replace(each, chosen_times_h=tuple(times_h))
        if each.temperature_c == temperature_c
        else each
        for each in sets
    ]
