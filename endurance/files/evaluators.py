"""How each built-in kind of test evaluates what a file holds. `endurance.kinds` lists them."""

from dataclasses import fields, replace
from typing import Any

from endurance.changes.evaluate import SinglePointEvaluation, evaluate_single_point
from endurance.changes.line import OriginalLine
from endurance.errors import DataError, Problem
from endurance.estimators import Estimator
from endurance.evaluation import Evaluation
from endurance.files.contents import DataFile
from endurance.files.options import FileOptions
from endurance.material.curves import Curve
from endurance.material.evaluate import (
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
)
from endurance.material.readings import EndPoint, MeasuredSet
from endurance.numbers import parse_number
from endurance.results import Regression
from endurance.voltage.evaluate import evaluate_voltage
from endurance.voltage.results import VoltageEvaluation
from endurance.voltage.settings import Settings
from endurance.voltage.steps import evaluate_steps
from endurance.wire.evaluate import evaluate_wire
from endurance.wording import celsius, hours


def wire(data: DataFile, options: FileOptions) -> Evaluation:
    """Evaluate a cycle log or life table by IEC 60172."""
    return evaluate_wire(
        data.sets,
        estimator=_estimator(options),
        regression=options.regression or Regression.SETS,
        **_index_options(options),
    )


def proof(data: DataFile, options: FileOptions) -> Evaluation:
    """Evaluate a cycle log or life table by IEC 60216-1."""
    return evaluate_material(data.sets, estimator=_estimator(options), **_index_options(options))


def times(data: DataFile, options: FileOptions) -> Evaluation:
    """Evaluate a life table as a material's if the options say so, and otherwise as a wire's."""
    return proof(data, options) if options.material else wire(data, options)


def non_destructive(data: DataFile, options: FileOptions) -> Evaluation:
    """Evaluate repeated readings of each specimen by IEC 60216-1."""
    evaluation = evaluate_non_destructive(
        data.measured,
        estimator=_estimator(options),
        **_end_point_options(data, options),
        **_index_options(options),
    )
    _require_end_point_value(evaluation, data)
    return evaluation


def destructive(data: DataFile, options: FileOptions) -> Evaluation:
    """Evaluate one reading of each specimen by IEC 60216-1."""
    end_point_options = _end_point_options(data, options)
    sets = data.measured
    for choice in options.fit_times:
        sets = _with_times(sets, choice)
    evaluation = evaluate_destructive(
        sets,
        curve=options.curve or Curve.LOG_LINEAR,
        **end_point_options,
        **_index_options(options),
    )
    _require_end_point_value(evaluation, data)
    return evaluation


def fixed_voltage(data: DataFile, options: FileOptions) -> VoltageEvaluation:
    """Evaluate times at fixed voltage levels by IEC 60727-1."""
    return evaluate_voltage(data.levels, **_voltage_settings(data, options))


def rising_voltage(data: DataFile, options: FileOptions) -> VoltageEvaluation:
    """Evaluate rising voltage steps by IEC 60727-1."""
    if options.exponent is None:
        raise DataError(
            Problem.with_clause(
                "Rising steps need the voltage endurance coefficient k", "such as --exponent 10"
            )
        )
    return evaluate_steps(data.groups, **_voltage_settings(data, options))


def single_point(data: DataFile, options: FileOptions) -> SinglePointEvaluation:
    """Evaluate a reference set and a candidate set by procedure C of IEC 61858-2."""
    if options.slope_k is None or options.index_c is None:
        raise DataError(
            Problem(
                cause="A single-point test needs both the slope and the index of its system.",
                message="A single-point test needs both --slope and --system-index.",
            )
        )
    line = OriginalLine(**options.given("slope_k", "index_c", "life_at_index_h"))
    return evaluate_single_point(
        data.sets, line, estimator=_estimator(options), **options.given("limit_k")
    )


def _estimator(options: FileOptions) -> Estimator:
    return Estimator(options.estimator or Estimator.MEDIAN)


def _index_options(options: FileOptions) -> dict[str, Any]:
    return {
        "index_h": options.index_hours,
        "thermal_class": options.thermal_class,
        "profile": options.profile,
    }


def _voltage_settings(data: DataFile, options: FileOptions) -> dict[str, Any]:
    names = (field.name for field in fields(Settings) if field.name != "unit")
    return {"unit": data.voltage_unit, **options.given(*names)}


def _end_point_options(data: DataFile, options: FileOptions) -> dict[str, Any]:
    if options.end_point is None:
        raise DataError(
            Problem.with_clause(
                "Measured values need an end point", "such as --end-point 50% or --end-point 12.5"
            )
        )
    unaged = data.unaged
    if options.initial_value is not None:
        readings = (reading for measured in data.measured for reading in measured.readings)
        if unaged or any(not reading.time_h for reading in readings):
            raise DataError(
                Problem.with_advice(
                    "The values at 0 h give the initial value.", "Leave out --initial-value."
                )
            )
        unaged = [options.initial_value]
    return {"end_point": EndPoint.parse(options.end_point), "unaged": unaged}


def _require_end_point_value(evaluation: Evaluation, data: DataFile) -> None:
    ageing = evaluation.ageing
    # An exported study may simply not have come that far yet.
    if ageing is None or not ageing.reason or data.settings:
        return
    if ageing.initial_value is None:
        raise DataError(
            Problem.with_clause(f"{ageing.reason} Add rows at 0 h", "or give --initial-value")
        )
    raise DataError(ageing.reason)


def _fit_times_error(why: str) -> DataError:
    cause = f"The chosen ageing times cannot be used: {why}."
    return DataError(Problem(cause=cause, message=f"--fit-times: {why}."))


def _with_times(sets: list[MeasuredSet], choice: str) -> list[MeasuredSet]:
    temperature, _, listed = choice.partition(":")
    times_h = {float(parse_number(each)) for each in listed.split(",") if each}
    if len(times_h) < 2:
        raise DataError(
            Problem(
                cause="A choice of ageing times needs a temperature and two or more times.",
                message="--fit-times takes a temperature and two or more times: 70:336,672,1008.",
            )
        )
    temperature_c = float(parse_number(temperature))
    known = {t for each in sets if each.temperature_c == temperature_c for t in each.times_h}
    if not known:
        raise _fit_times_error(f"there is no set at {celsius(temperature_c)}")
    if unknown := sorted(times_h - known):
        raise _fit_times_error(f"{celsius(temperature_c)} has no values after {hours(unknown[0])}")
    return [
        replace(each, chosen_times_h=tuple(times_h))
        if each.temperature_c == temperature_c
        else each
        for each in sets
    ]
