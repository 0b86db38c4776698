"""The result of a voltage study. Its field names are the keys of the evaluation's JSON."""

from dataclasses import dataclass

from endurance.documents import Document, as_document
from endurance.evaluation import Kind
from endurance.findings import Finding
from endurance.likelihood.distributions import Distribution
from endurance.results import Status
from endurance.version import __version__
from endurance.voltage.settings import Law, Settings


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

    @property
    def effective_voltage(self) -> float:
        """The voltage, in the study's unit, that goes with the set's time on the life line."""
        return self.voltage

    @staticmethod
    def subclass_for(document: Document) -> type["ExposureResult"]:
        """Return the subclass that a stored result is of, for `from_document`."""
        return GroupResult if "mean_voltage" in document else LevelResult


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

    @property
    def effective_voltage(self) -> float:
        """The group's mean voltage once it has one, and until then that of its first step."""
        return self.mean_voltage or self.voltage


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

    def fit(self, distribution: Distribution | str) -> VoltageFit:
        """Return the fit of one life distribution."""
        return (
            self.weibull if Distribution(distribution) is Distribution.WEIBULL else self.lognormal
        )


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

    def fitted_law(self, law: Law | str) -> PowerLaw | ThresholdLaw | ExponentialLaw:
        """Return the constants of one life law, or the reason why it could not be fitted."""
        match Law(law):
            case Law.POWER:
                return self.power_law
            case Law.THRESHOLD:
                return self.threshold_law
            case Law.EXPONENTIAL:
                return self.exponential_law

    @property
    def included_sets(self) -> tuple[LevelResult | GroupResult, ...]:
        """The results of the levels or groups that count, from the lowest voltage up."""
        return (*self.levels, *self.groups)

    @property
    def early_warnings(self) -> tuple[Finding, ...]:
        """There are no early warnings, since this kind of test has no forecast."""
        return ()

    def as_document(self) -> Document:
        return as_document(self)
