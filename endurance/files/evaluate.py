"""From a file of any kind to its evaluation. Messages name the options of `labapp evaluate`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any, Self

from endurance.changes.evaluate import evaluate_single_point
from endurance.changes.line import OriginalLine
from endurance.errors import DataError
from endurance.estimators import Estimator
from endurance.evaluation import Evaluation, Kind
from endurance.files import read_content
from endurance.files.contents import DataFile, FileKind
from endurance.files.options import ReadOptions
from endurance.files.sheets import read_bytes
from endurance.material.curves import Curve
from endurance.material.evaluate import (
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
)
from endurance.material.readings import EndPoint, MeasuredSet
from endurance.numbers import parse_number
from endurance.outcomes import Outcome
from endurance.results import Regression
from endurance.standards import INDEX_H
from endurance.voltage.evaluate import evaluate_voltage
from endurance.voltage.settings import Law, LevelEstimator, Settings
from endurance.voltage.steps import evaluate_steps
from endurance.wire.evaluate import evaluate_wire
from endurance.wording import celsius, hours

_READINGS = {FileKind.DESTRUCTIVE, FileKind.NON_DESTRUCTIVE}
_NUMBERS = (
    "thermal_class",
    "exponent",
    "threshold_voltage",
    "service_frequency_hz",
    "intended_life_h",
    "extrapolation_percent",
    "slope_k",
    "index_c",
    "life_at_index_h",
    "limit_k",
)


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """What is None comes from an exported file's settings, or else is the usual choice."""

    estimator: str | None = None
    regression: str | None = None
    index_hours: float | None = None
    thermal_class: float | None = None
    material: bool = False
    end_point: str | None = None
    initial_value: float | None = None
    curve: str | None = None
    fit_times: Sequence[str] = ()
    exponent: float | None = None
    law: str | None = None
    threshold_voltage: float | None = None
    service_frequency_hz: float | None = None
    intended_life_h: float | None = None
    extrapolation_percent: float | None = None
    slope_k: float | None = None
    index_c: float | None = None
    life_at_index_h: float | None = None
    limit_k: float | None = None

    def given(self, *names: str) -> dict[str, Any]:
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def completed(self, settings: Mapping[str, str]) -> Self:
        try:
            numbers: dict[str, Any] = {n: float(settings[n]) for n in _NUMBERS if n in settings}
            index_h = float(settings.get("index_h", INDEX_H))
            return replace(
                self,
                estimator=LevelEstimator(self.estimator or settings.get("estimator", "median")),
                regression=Regression(self.regression or settings.get("regression", "sets")),
                curve=Curve(self.curve or settings.get("curve", Curve.LOG_LINEAR)),
                law=Law(self.law or settings.get("law", Law.POWER)),
                index_hours=index_h if self.index_hours is None else self.index_hours,
                material=self.material or settings.get("kind") == Kind.PROOF,
                end_point=self.end_point or settings.get("end_point"),
                **numbers | self.given(*_NUMBERS),
            )
        except ValueError as error:
            raise DataError(f"A setting in the file cannot be used: {error}.") from None


def evaluate_file(path: Path, options: FileOptions, reading: ReadOptions | None = None) -> Outcome:
    data = read_content(
        read_bytes(path), reading or ReadOptions(), expect_values=bool(options.end_point)
    )
    return evaluate_data(data, options)


def evaluate_data(data: DataFile, options: FileOptions) -> Outcome:
    options = options.completed(data.settings)
    _refuse_misplaced(data, options)
    evaluate = _evaluate_voltage if data.exposures else _evaluate_thermal
    evaluation = evaluate(data, options)
    return replace(evaluation, notes=(*evaluation.notes, *data.notes))


def _refuse_misplaced(data: DataFile, options: FileOptions) -> None:
    on_voltage = options.given("service_frequency_hz", "intended_life_h", "extrapolation_percent")
    misplaced = {
        "--regression is for wire": options.regression != Regression.SETS
        and (options.material or not data.sets),
        "--curve and --fit-times are for destructive readings": (
            options.curve != Curve.LOG_LINEAR or options.fit_times
        )
        and data.kind is not FileKind.DESTRUCTIVE,
        "--end-point is for measured values": options.end_point and data.kind not in _READINGS,
        "--exponent is for rising voltage": options.exponent is not None and not data.groups,
        "--law, --v0 and the plain mean are for fixed voltage": not data.levels
        and (options.law != Law.POWER or options.threshold_voltage or options.estimator == "mean"),
        "--frequency, --intended-life and --extrapolate are for voltage": on_voltage
        and not data.exposures,
        "--slope is for a cycle log or life table": options.slope_k and not data.sets,
    }
    for rule, broken in misplaced.items():
        if broken:
            raise DataError(f"{rule}, and the file is of the kind “{data.kind}”.")


def _evaluate_voltage(data: DataFile, options: FileOptions) -> Outcome:
    settings = options.given(*(f.name for f in fields(Settings) if f.name != "unit"))
    if data.levels:
        return evaluate_voltage(data.levels, unit=data.voltage_unit, **settings)
    if options.exponent is None:
        raise DataError("Rising steps need the exponent of the life law, such as --exponent 10.")
    return evaluate_steps(data.groups, unit=data.voltage_unit, **settings)


def _evaluate_thermal(data: DataFile, options: FileOptions) -> Outcome:
    estimator = Estimator(options.estimator or Estimator.MEDIAN)
    if line := options.given("slope_k", "index_c", "life_at_index_h"):
        if options.slope_k is None or options.index_c is None:
            raise DataError("A single-point test needs both --slope and --system-index.")
        return evaluate_single_point(
            data.sets, OriginalLine(**line), estimator=estimator, **options.given("limit_k")
        )
    common: dict[str, Any] = {
        "index_h": options.index_hours,
        "thermal_class": options.thermal_class,
    }
    if data.kind in _READINGS:
        return _evaluate_readings(data, options, common)
    if options.material:
        return evaluate_material(data.sets, estimator=estimator, **common)
    return evaluate_wire(
        data.sets, estimator=estimator, regression=options.regression or Regression.SETS, **common
    )


def _evaluate_readings(data: DataFile, options: FileOptions, common: dict[str, Any]) -> Evaluation:
    if options.end_point is None:
        raise DataError(
            "Measured values need an end point, such as --end-point 50% or --end-point 12.5."
        )
    sets, unaged = data.measured, data.unaged
    if options.initial_value is not None:
        if unaged or any(not each.time_h for measured in sets for each in measured.readings):
            raise DataError("The values at 0 h give the initial value. Leave out --initial-value.")
        unaged = [options.initial_value]
    common |= {"end_point": EndPoint.parse(options.end_point), "unaged": unaged}
    if data.kind is FileKind.DESTRUCTIVE:
        for choice in options.fit_times:
            sets = _with_times(sets, choice)
        evaluation = evaluate_destructive(sets, curve=options.curve or Curve.LOG_LINEAR, **common)
    else:
        evaluation = evaluate_non_destructive(
            sets, estimator=options.estimator or Estimator.MEDIAN, **common
        )
    # An exported study may simply not have come that far yet.
    if evaluation.ageing and evaluation.ageing.reason and not data.settings:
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
