"""The result of a study. Its field names are the keys of the evaluation's JSON."""

from dataclasses import dataclass
from enum import StrEnum

from endurance.documents import Document, as_document
from endurance.estimators import Estimator
from endurance.findings import Finding
from endurance.forecast.results import Forecast
from endurance.likelihood.arrhenius import Likelihood
from endurance.material.curves import Ageing
from endurance.results import CrossCheck, ExcludedSet, Regression, SetResult, Status
from endurance.variance.verdict import Statistics


class Kind(StrEnum):
    """How the specimens' times to failure were found."""

    WIRE = "wire"
    PROOF = "proof"
    NON_DESTRUCTIVE = "non-destructive"
    DESTRUCTIVE = "destructive"
    TIMES = "times"
    """Only of a study: its evaluation is that of a wire, or of a material's proof tests."""
    VOLTAGE = "voltage"
    RISING_VOLTAGE = "rising-voltage"
    SINGLE_POINT = "single-point"

    @property
    def under_voltage(self) -> bool:
        return self in {Kind.VOLTAGE, Kind.RISING_VOLTAGE}

    @property
    def has_line(self) -> bool:
        """Whether it ends in a thermal endurance line, and so in an `Evaluation`."""
        return self in {Kind.WIRE, Kind.PROOF, Kind.NON_DESTRUCTIVE, Kind.DESTRUCTIVE, Kind.TIMES}

    @property
    def label(self) -> str:
        special = {
            Kind.WIRE: "twisted pairs",
            Kind.TIMES: "times to failure",
            Kind.VOLTAGE: "fixed voltages",
            Kind.RISING_VOLTAGE: "rising voltages",
        }
        return special.get(self, f"{self.value} tests")


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    standard: str
    kind: Kind
    status: Status
    ti: float | None
    no_ti_reason: str | None
    hic: float | None
    temperature_at_2000_h: float | None
    a: float | None
    b: float | None
    r: float | None
    estimator: Estimator
    regression: Regression
    index_h: float
    sets: tuple[SetResult, ...]
    excluded_sets: tuple[ExcludedSet, ...]
    cross_checks: tuple[CrossCheck, ...] = ()
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]
    ageing: Ageing | None = None
    statistics: Statistics
    likelihood: Likelihood
    forecast: Forecast
    program_version: str

    @property
    def included_sets(self) -> tuple[SetResult, ...]:
        """The results of the sets that count, from the coolest up."""
        return self.sets

    @property
    def early_warnings(self) -> tuple[Finding, ...]:
        """The forecast's warnings of rules that the study is likely to break."""
        return self.forecast.warnings

    def as_document(self) -> Document:
        """Plain dicts, lists, strings and numbers, exactly as JSON would bring them back."""
        return as_document(self)
