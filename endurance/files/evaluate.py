"""From a file of any kind to its evaluation. Messages name the options of `labapp evaluate`."""

from dataclasses import replace
from pathlib import Path

from endurance import kinds
from endurance.errors import DataError
from endurance.evaluation import Kind
from endurance.files import read_content
from endurance.files.contents import DataFile, FileKind
from endurance.files.options import FileOptions, ReadOptions
from endurance.files.sheets import read_bytes
from endurance.material.curves import Curve
from endurance.protocols import AnyEvaluation
from endurance.results import Regression
from endurance.voltage.settings import Law

__all__ = ["FileOptions", "evaluate_data", "evaluate_file", "kind_of"]

_READINGS = {
    FileKind.DESTRUCTIVE: Kind.DESTRUCTIVE,
    FileKind.NON_DESTRUCTIVE: Kind.NON_DESTRUCTIVE,
}


def evaluate_file(
    path: Path, options: FileOptions, reading: ReadOptions | None = None
) -> AnyEvaluation:
    """Read a file and evaluate it. A `DataError` says why it cannot be."""
    data = read_content(
        read_bytes(path), reading or ReadOptions(), expect_values=bool(options.end_point)
    )
    return evaluate_data(data, options)


def evaluate_data(data: DataFile, options: FileOptions) -> AnyEvaluation:
    """Evaluate what a file holds as its kind of test, and add the notes on how it was read."""
    options = options.completed(data.settings)
    _refuse_misplaced(data, options)
    evaluation = kinds.file_evaluator(kind_of(data, options))(data, options)
    return replace(evaluation, notes=(*evaluation.notes, *data.notes))


def kind_of(data: DataFile, options: FileOptions) -> str:
    """Return the kind of test that a file is evaluated as, given its completed options.

    An export names its kind. For the built-in kinds the data and the options decide all the same,
    so that an exported wire study can be evaluated with `--material`.
    """
    stated = data.settings.get("kind", "")
    if kinds.is_registered(stated) and stated not in list(Kind):
        return stated
    if data.levels:
        return Kind.VOLTAGE
    if data.groups:
        return Kind.RISING_VOLTAGE
    if options.given("slope_k", "index_c", "life_at_index_h"):
        return Kind.SINGLE_POINT
    if data.kind in _READINGS:
        return _READINGS[data.kind]
    return Kind.PROOF if options.material else Kind.WIRE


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
