"""The standards as plain functions on frozen dataclasses. See docs/python.md."""

from endurance.errors import DataError
from endurance.estimators import Estimator
from endurance.evaluation import Evaluation, Regression, Status
from endurance.files import read_sets
from endurance.findings import Finding, Severity
from endurance.lives import AgedSet, Cycle, Life
from endurance.version import __version__
from endurance.wire.evaluate import evaluate_wire
from endurance.wire.tables import proof_voltage_v, propose_cycle, twist

__all__ = [
    "AgedSet",
    "Cycle",
    "DataError",
    "Estimator",
    "Evaluation",
    "Finding",
    "Life",
    "Regression",
    "Severity",
    "Status",
    "__version__",
    "evaluate_wire",
    "proof_voltage_v",
    "propose_cycle",
    "read_sets",
    "twist",
]
