"""The result of a voltage study. Its field names are the keys of the evaluation's JSON."""

from dataclasses import dataclass
from enum import StrEnum

from endurance.deviations import Deviation, Outcome
from endurance.documents import Document, as_document
from endurance.evaluation import Kind
from endurance.findings import Finding
from endurance.likelihood.distributions import Distribution
from endurance.results import Status
from endurance.version import __version__
from endurance.voltage.settings import Law, Settings


@dataclass(frozen=True, kw_only=True)
class SpecimenTime:
    """One specimen's hours at its last voltage, to its failure or so far."""

    position: int | None
    time_h: float
    """The specimen's hours; at rising steps, those at its last voltage that equal all its steps."""
    voltage: float
    failed: bool
    location: str


@dataclass(frozen=True, kw_only=True)
class ExposureResult:
    """What the results of a fixed level and of a group at rising steps both have."""

    id: int | None
    voltage: float
    """The level's voltage, or that of a group's first step."""
    frequency_hz: float | None
    temperature_c: float | None
    specimens: int
    failed: int
    times: tuple[SpecimenTime, ...]
    time_to_failure_h: float | None = None
    time_at_least_h: float | None = None
    time_scale: float
    """The factor that turns the set's hours into those at the reference frequency."""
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
    """A fixed level's times. A mean needs every specimen to have failed, a median over half."""

    mean_h: float | None
    log_mean_h: float | None
    median_h: float | None


@dataclass(frozen=True, kw_only=True)
class GroupResult(ExposureResult):
    """A group's result at rising steps, which has figures once every specimen has failed.

    The voltages are those for a life of `median_time_h`, and the limits are their mean's, at 95 %.
    """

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
    """The law V^k · t = A, with t in hours and k the voltage endurance coefficient."""

    k: float | None = None
    log10_a: float | None = None
    r: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class ThresholdLaw(PowerLaw):
    """The law (V − v0)^k · t = A, with t in hours and `v0` in the study's unit."""

    v0: float | None = None


@dataclass(frozen=True, kw_only=True)
class ExponentialLaw:
    """The law V = v0 − n · log10(t / 1 h), with `v0` and `n` in the study's unit."""

    v0: float | None = None
    n: float | None = None
    r: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class VoltageFit:
    """One distribution's fit of ln(hours) = intercept + slope · x + sigma · e.

    By the study's law, x is ln V, ln(V − V0) or V. The slope's limits are a 90 % interval.
    """

    intercept: float | None = None
    slope: float | None = None
    slope_lower: float | None = None
    slope_upper: float | None = None
    sigma: float | None = None
    log_likelihood: float | None = None
    reason: str | None = None


@dataclass(frozen=True, kw_only=True)
class VoltageObservation:
    """`count` specimens that failed after `after_h` and by `by_h`, which is None if censored.

    The hours are scaled to the reference frequency.
    """

    voltage: float
    after_h: float
    by_h: float | None
    count: int


@dataclass(frozen=True, kw_only=True)
class VoltageLikelihood:
    """The lognormal and Weibull fits of a voltage study, with the observations behind them."""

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
    """The power law of the levels at one frequency, with their times as measured."""

    frequency_hz: float
    power_law: PowerLaw


class Evidence(StrEnum):
    """What a check says about an assumption. Data that merely fails to refute it shows nothing."""

    SHOWN = "shown"
    NOT_SHOWN = "not_shown"
    REFUTED = "refuted"

    @property
    def label(self) -> str:
        """The evidence as it stands in a sentence."""
        return self.value.replace("_", " ")


@dataclass(frozen=True, kw_only=True)
class Equivalence:
    """The ratio of lives at one voltage and two frequencies, with its 99 % limits."""

    voltage: float
    lower_hz: float
    higher_hz: float
    life_ratio: float | None = None
    life_ratio_lower: float | None = None
    life_ratio_upper: float | None = None
    holds: bool | None = None
    """True if the equivalence is shown, false if it is refuted, and otherwise None."""
    evidence: Evidence = Evidence.NOT_SHOWN


@dataclass(frozen=True, kw_only=True)
class VoltageEvaluation:
    """The result of a voltage endurance study, by IEC 60727-1.

    Fixed voltages fill `levels`, and rising ones `groups`. Voltages are in `settings.unit`.
    """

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
    """The more linear plot of the levels, `log-log` or `semi-log`."""
    likelihood: VoltageLikelihood
    reference_frequency_hz: float | None
    frequencies: tuple[FrequencyLaw, ...] = ()
    equivalences: tuple[Equivalence, ...] = ()
    findings: tuple[Finding, ...]
    deviations: tuple[Deviation, ...] = ()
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
    def outcome(self) -> Outcome:
        """The status, and the constant of the study's life law."""
        law = self.fitted_law(self.settings.law)
        if law.reason:
            return Outcome(self.status)
        if isinstance(law, ExponentialLaw):
            return Outcome(self.status, text=f"N = {law.n:.3g} {self.settings.unit}")
        return Outcome(self.status, text=f"k = {law.k:.1f}")

    @property
    def included_sets(self) -> tuple[LevelResult | GroupResult, ...]:
        """The results of the levels or groups that count, from the lowest voltage up."""
        return (*self.levels, *self.groups)

    @property
    def early_warnings(self) -> tuple[Finding, ...]:
        """There are no early warnings, since this kind of test has no forecast."""
        return ()

    def as_document(self) -> Document:
        """Return the evaluation as its JSON document."""
        return as_document(self)
