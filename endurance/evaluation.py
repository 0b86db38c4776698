"""The result of a thermal study, whose field names are the keys of the evaluation's JSON."""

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
    """The built-in kinds of test, by how the specimens' times to failure are found."""

    WIRE = "wire"
    PROOF = "proof"
    NON_DESTRUCTIVE = "non-destructive"
    DESTRUCTIVE = "destructive"
    TIMES = "times"
    """A study of entered times to failure, which is evaluated as `WIRE` or as `PROOF`."""
    VOLTAGE = "voltage"
    RISING_VOLTAGE = "rising-voltage"
    SINGLE_POINT = "single-point"

    @property
    def under_voltage(self) -> bool:
        """True for the kinds of test that age specimens by voltage and not by heat."""
        return self in {Kind.VOLTAGE, Kind.RISING_VOLTAGE}

    @property
    def has_line(self) -> bool:
        """True for the kinds of test that end in an Arrhenius line, and so in an `Evaluation`."""
        return self in {Kind.WIRE, Kind.PROOF, Kind.NON_DESTRUCTIVE, Kind.DESTRUCTIVE, Kind.TIMES}

    @property
    def label(self) -> str:
        """The kind of test as it stands in a sentence."""
        special = {
            Kind.WIRE: "twisted pairs",
            Kind.TIMES: "times to failure",
            Kind.VOLTAGE: "fixed voltages",
            Kind.RISING_VOLTAGE: "rising voltages",
        }
        return special.get(self, f"{self.value} tests")


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """The result of a thermal endurance study, by IEC 60172 or IEC 60216-1.

    `a` and `b` (in K) are those of the Arrhenius line log10(hours) = a + b / (°C + 273), and `r` is
    the correlation coefficient. `ti` is the line's temperature in °C at `index_h` hours, and `hic`
    the halving interval there in K. A figure is None until the data gives it.
    """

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
        """Return the evaluation as its JSON document."""
        return as_document(self)
