"""The standards as plain functions on frozen dataclasses. See docs/python.md."""

from endurance.errors import DataError
from endurance.estimators import Estimator
from endurance.evaluation import Evaluation, Kind
from endurance.files import read_file, read_sets
from endurance.files.contents import DataFile, FileKind
from endurance.findings import Finding, Severity
from endurance.likelihood.life import lives_at
from endurance.lives import AgedSet, Cycle, Life
from endurance.material.curves import Curve
from endurance.material.evaluate import (
    evaluate_destructive,
    evaluate_material,
    evaluate_non_destructive,
)
from endurance.material.readings import EndPoint, MeasuredSet, Reading
from endurance.material.relative import relative_index
from endurance.material.rules import destructive_specimens
from endurance.results import Regression, Status
from endurance.variance.verdict import Verdict
from endurance.version import __version__
from endurance.voltage.evaluate import evaluate_steps, evaluate_voltage
from endurance.wire.evaluate import evaluate_wire
from endurance.wire.plan import plan_cooler_set, plan_wire
from endurance.wire.tables import proof_voltage_v, propose_cycle, twist

__all__ = [
    "AgedSet",
    "Curve",
    "Cycle",
    "DataError",
    "DataFile",
    "EndPoint",
    "Estimator",
    "Evaluation",
    "FileKind",
    "Finding",
    "Kind",
    "Life",
    "MeasuredSet",
    "Reading",
    "Regression",
    "Severity",
    "Status",
    "Verdict",
    "__version__",
    "destructive_specimens",
    "evaluate_destructive",
    "evaluate_material",
    "evaluate_non_destructive",
    "evaluate_steps",
    "evaluate_voltage",
    "evaluate_wire",
    "lives_at",
    "plan_cooler_set",
    "plan_wire",
    "proof_voltage_v",
    "propose_cycle",
    "read_file",
    "read_sets",
    "relative_index",
    "twist",
]
