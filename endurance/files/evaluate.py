"""From a file of any kind to its evaluation. Messages name the options of `labapp evaluate`."""

from dataclasses import replace
from pathlib import Path

from endurance import kinds
from endurance.errors import DataError, Problem
from endurance.evaluation import Kind
from endurance.files import read_content
from endurance.files.carried import carried_documents, with_carried
from endurance.files.contents import DataFile, FileKind
from endurance.files.options import FileOptions, ReadOptions
from endurance.files.sheets import read_bytes
from endurance.material.curves import Curve
from endurance.protocols import AnyEvaluation
from endurance.results import Regression
from endurance.voltage.settings import Law, LevelEstimator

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
    deviations = with_carried(evaluation.deviations, carried_documents(data.settings))
    return replace(evaluation, notes=(*evaluation.notes, *data.notes), deviations=deviations)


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
    """Refuse an option that has no bearing on this kind of file, and would be ignored."""

    def misplaced(options_are: str, flags_are: str, purpose: str) -> DataError:
        rest = f"for {purpose}, and the file is of the kind “{data.kind}”."
        return DataError(Problem(cause=f"{options_are} {rest}", message=f"{flags_are} {rest}"))

    if options.regression != Regression.SETS and (options.material or not data.sets):
        raise misplaced("The regression on specimens is", "--regression is", "wire")
    chose_curve = options.curve != Curve.LOG_LINEAR or options.fit_times
    if chose_curve and data.kind is not FileKind.DESTRUCTIVE:
        raise misplaced(
            "The curve and its ageing times are",
            "--curve and --fit-times are",
            "destructive readings",
        )
    if options.end_point and data.kind not in _READINGS:
        raise misplaced("An end point is", "--end-point is", "measured values")
    if options.exponent is not None and not data.groups:
        raise misplaced("A voltage endurance coefficient is", "--exponent is", "rising voltage")
    chose_law = options.law != Law.POWER or options.threshold_voltage
    if (chose_law or options.estimator == LevelEstimator.MEAN) and not data.levels:
        raise misplaced(
            "The life law, V₀ and the plain mean are",
            "--law, --v0 and the plain mean are",
            "fixed voltage",
        )
    on_voltage = options.given("service_frequency_hz", "intended_life_h", "extrapolation_percent")
    if on_voltage and not data.exposures:
        raise misplaced(
            "The service frequency, intended life and extrapolation limit are",
            "--frequency, --intended-life and --extrapolate are",
            "voltage",
        )
    if options.profile and (data.exposures or options.slope_k):
        raise misplaced("A standard profile is", "--profile is", "a thermal endurance line")
    if options.slope_k and not data.sets:
        raise misplaced("A slope is", "--slope is", "a cycle log or life table")
