"""The result of a voltage study. Its field names are the keys of the evaluation's JSON."""

from dataclasses import dataclass

from endurance.documents import Document, as_document
from endurance.evaluation import Kind
from endurance.findings import Finding
from endurance.results import Status
from endurance.version import __version__
from endurance.voltage.settings import Settings


@dataclass(frozen=True, kw_only=True)
class SpecimenTime:
    position: int | None
    time_h: float
    """At rising steps, the time at its last voltage that all its steps amount to."""
    voltage: float
    failed: bool
    location: str


@dataclass(frozen=True, kw_only=True)
class ExposureResult:
    id: int | None
    voltage: float
    """At rising steps, the first."""
    frequency_hz: float | None
    temperature_c: float | None
    specimens: int
    failed: int
    times: tuple[SpecimenTime, ...]
    time_to_failure_h: float | None = None
    time_at_least_h: float | None = None
    time_scale: float
    """Times are multiplied by this to give those at the reference frequency."""
    exclusion_reason: str


@dataclass(frozen=True, kw_only=True)
class LevelResult(ExposureResult):
    """A mean needs every specimen to have failed, and the median more than half."""

    mean_h: float | None
    log_mean_h: float | None
    median_h: float | None


@dataclass(frozen=True, kw_only=True)
class GroupResult(ExposureResult):
    """It has figures once every specimen has failed. The limits are the mean's, at 95 %."""

    median_time_h: float | None = None
    mean_voltage: float | None = None
    voltage_sd: float | None = None
    voltage_lower: float | None = None
    voltage_upper: float | None = None


@dataclass(frozen=True, kw_only=True)
class PowerLaw:
    """V^k · t = A."""

    k: float | None = None
    log10_a: float | None = None
    r: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class ThresholdLaw(PowerLaw):
    """(V − v0)^k · t = A."""

    v0: float | None = None


@dataclass(frozen=True, kw_only=True)
class ExponentialLaw:
    """V = v0 − n · log10(t / 1 h)."""

    v0: float | None = None
    n: float | None = None
    r: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class VoltageFit:
    """ln h = intercept + slope · x + sigma · e, where x is ln V, ln(V − V0) or V by the law."""

    intercept: float | None = None
    slope: float | None = None
    slope_lower: float | None = None
    slope_upper: float | None = None
    sigma: float | None = None
    log_likelihood: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class VoltageObservation:
    """At the reference frequency. `by_h` is null for survivors."""

    voltage: float
    after_h: float
    by_h: float | None
    count: int


@dataclass(frozen=True, kw_only=True)
class VoltageLikelihood:
    lognormal: VoltageFit
    weibull: VoltageFit
    observations: tuple[VoltageObservation, ...] = ()


@dataclass(frozen=True, kw_only=True)
class FrequencyLaw:
    """Of one frequency's own levels, with their times as measured."""

    frequency_hz: float
    power_law: PowerLaw


@dataclass(frozen=True, kw_only=True)
class Equivalence:
    """One voltage at two frequencies. The limits of the ratio of lives are at 99 %."""

    voltage: float
    lower_hz: float
    higher_hz: float
    life_ratio: float | None = None
    life_ratio_lower: float | None = None
    life_ratio_upper: float | None = None
    holds: bool | None = None


@dataclass(frozen=True, kw_only=True)
class VoltageEvaluation:
    standard: str = "IEC 60727-1"
    kind: Kind
    status: Status
    settings: Settings
    levels: tuple[LevelResult, ...] = ()
    groups: tuple[GroupResult, ...] = ()
    excluded_sets: tuple[ExposureResult, ...] = ()
    power_law: PowerLaw
    threshold_law: ThresholdLaw
    exponential_law: ExponentialLaw
    straighter: str | None = None
    """`log-log` or `semi-log`."""
    likelihood: VoltageLikelihood
    reference_frequency_hz: float | None
    frequencies: tuple[FrequencyLaw, ...] = ()
    equivalences: tuple[Equivalence, ...] = ()
    findings: tuple[Finding, ...]
    notes: tuple[str, ...] = ()
    program_version: str = __version__

    def as_document(self) -> Document:
        return as_document(self)
