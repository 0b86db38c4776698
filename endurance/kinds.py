"""The registry of kinds of test: each kind's type of evaluation, and how its file is evaluated.

It is keyed by the kind's string, and is open to kinds that the `Kind` enum does not list.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from endurance.changes.evaluate import SinglePointEvaluation
from endurance.documents import from_document
from endurance.evaluation import Evaluation, Kind
from endurance.files import evaluators
from endurance.files.contents import DataFile
from endurance.files.options import FileOptions
from endurance.protocols import AnyEvaluation
from endurance.voltage.results import VoltageEvaluation

FileEvaluator = Callable[[DataFile, FileOptions], AnyEvaluation]
"""A function that evaluates what a file holds, given options completed by the file's settings."""


class UnknownKindError(LookupError):
    """No kind of test is registered under the key that was asked for."""


@dataclass(frozen=True)
class _Entry:
    evaluation_type: type[AnyEvaluation]
    evaluate_file: FileEvaluator


_REGISTRY: dict[str, _Entry] = {}


def register(
    kind: str, *, evaluation_type: type[AnyEvaluation], evaluate_file: FileEvaluator
) -> None:
    """Add a kind of test. Its key must not be taken."""
    if kind in _REGISTRY:
        raise ValueError(f"The kind of test “{kind}” is already registered.")
    _REGISTRY[kind] = _Entry(evaluation_type, evaluate_file)


def unregister(kind: str) -> None:
    """Remove a kind of test, as a test that registered one does when it ends."""
    del _REGISTRY[kind]


def is_registered(kind: str) -> bool:
    """Return whether a kind of test is registered under this key."""
    return kind in _REGISTRY


def evaluation_type(kind: str) -> type[AnyEvaluation]:
    """Return the dataclass in which this kind of test gives its evaluation."""
    return _entry(kind).evaluation_type


def file_evaluator(kind: str) -> FileEvaluator:
    """Return the function that evaluates a file as this kind of test."""
    return _entry(kind).evaluate_file


def read_evaluation(document: Mapping[str, Any]) -> AnyEvaluation:
    """Read a stored evaluation into the dataclass of the kind that it names."""
    return from_document(evaluation_type(document["kind"]), document)


def _entry(kind: str) -> _Entry:
    if kind not in _REGISTRY:
        raise UnknownKindError(
            f"There is no kind of test “{kind}”. The kinds are: {', '.join(_REGISTRY)}."
        )
    return _REGISTRY[kind]


register(Kind.WIRE, evaluation_type=Evaluation, evaluate_file=evaluators.wire)
register(Kind.PROOF, evaluation_type=Evaluation, evaluate_file=evaluators.proof)
register(Kind.NON_DESTRUCTIVE, evaluation_type=Evaluation, evaluate_file=evaluators.non_destructive)
register(Kind.DESTRUCTIVE, evaluation_type=Evaluation, evaluate_file=evaluators.destructive)
register(Kind.TIMES, evaluation_type=Evaluation, evaluate_file=evaluators.times)
register(Kind.VOLTAGE, evaluation_type=VoltageEvaluation, evaluate_file=evaluators.fixed_voltage)
register(
    Kind.RISING_VOLTAGE, evaluation_type=VoltageEvaluation, evaluate_file=evaluators.rising_voltage
)
register(
    Kind.SINGLE_POINT, evaluation_type=SinglePointEvaluation, evaluate_file=evaluators.single_point
)
