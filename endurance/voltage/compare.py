"""Two systems' voltage endurance side by side (clause 15)."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from scipy import special

from endurance.deviations import Deviation, Outcome, inherited
from endurance.documents import Document, as_document, as_instance
from endurance.errors import NoResultError
from endurance.findings import Finding, Rule, Severity
from endurance.likelihood.distributions import Distribution
from endurance.results import Status
from endurance.thermal.evaluate import status_of
from endurance.voltage.fits import fit_voltages
from endurance.voltage.laws import line_of
from endurance.voltage.life import allowed_range
from endurance.voltage.results import VoltageEvaluation
from endurance.voltage.rules import SAME_TEMPERATURE_K
from endurance.voltage.settings import Law, Scale

P_VALUE = 0.05
# Where the specimens allow no test, as at rising steps.
SIMILAR_EXPONENTS = 1.1

NOT_PARALLEL = Rule("lines_not_parallel", Severity.WARNING, "Lines not parallel")
CONDITIONS_DIFFER = Rule("conditions_differ", Severity.WARNING, "Conditions differ")
NOT_COMPARABLE = Rule("not_comparable", Severity.ERROR, "Not comparable")
STUDY_ERROR = Rule("study_has_error", Severity.ERROR, "A study has an error")


@dataclass(frozen=True, kw_only=True)
class LifeRatio:
    """Both systems' lives in hours at one voltage, and the candidate's over the reference's."""

    voltage: float
    candidate_h: float
    reference_h: float
    ratio: float


@dataclass(frozen=True, kw_only=True)
class VoltageComparison:
    """Two systems' voltage endurance coefficients k, and the ratios of their lives."""

    status: Status
    unit: str
    candidate_k: float | None
    reference_k: float | None
    parallel: bool | None = None
    parallel_p_value: float | None = None
    ratios: tuple[LifeRatio, ...] = ()
    """The ratios at the lowest, middle and highest voltage for which both studies give a life."""
    findings: tuple[Finding, ...] = ()
    deviations: tuple[Deviation, ...] = ()
    reason: str | None = None

    @property
    def outcome(self) -> Outcome:
        """The status, and the range of the ratios of lives."""
        ratios = [each.ratio for each in self.ratios]
        if not ratios:
            return Outcome(self.status)
        extremes = (f"{x:.2g}" if x < 10 else f"{x:.0f}" for x in (min(ratios), max(ratios)))
        return Outcome(self.status, text=f"{' to '.join(dict.fromkeys(extremes))} times the life")

    def as_document(self) -> Document:
        """Return the comparison as its JSON document."""
        return as_document(self)


def compare_voltage(
    candidate: VoltageEvaluation | Document,
    reference: VoltageEvaluation | Document,
    *,
    conditions: Iterable[Finding] = (),
) -> VoltageComparison:
    """Compare two systems' lives at common voltages, and test whether their lines are parallel.

        ratio = candidate's hours / reference's hours, each by its study's own law

    IEC 60727-1, 15 asks for caution where the lines are not parallel, but names no test. Ours is
    Welch's test of the slopes at 5 % or, failing that, whether the two k are within a factor of
    1.1. `conditions` are findings on what the evaluations cannot show, such as the environment.
    """
    candidate = as_instance(VoltageEvaluation, candidate)
    reference = as_instance(VoltageEvaluation, reference)
    findings = [*conditions, *_comparability_findings(candidate, reference)]
    complete = Status.INCOMPLETE not in (candidate.status, reference.status)
    comparison = VoltageComparison(
        status=Status.INCOMPLETE,
        unit=candidate.settings.unit,
        candidate_k=candidate.power_law.k,
        reference_k=reference.power_law.k,
        deviations=(
            *(inherited(each, "candidate") for each in candidate.deviations),
            *(inherited(each, "reference") for each in reference.deviations),
        ),
    )
    if comparison.candidate_k and comparison.reference_k:
        p_value = _equal_slope_p_value(candidate, reference)
        ratio = comparison.candidate_k / comparison.reference_k
        similar = max(ratio, 1 / ratio) <= SIMILAR_EXPONENTS
        parallel = similar if p_value is None else p_value >= P_VALUE
        comparison = replace(comparison, parallel=parallel, parallel_p_value=p_value)
        if not parallel:
            findings.append(
                NOT_PARALLEL.finding(
                    "The candidate has a voltage endurance coefficient of "
                    f"k = {comparison.candidate_k:.1f}, and the reference "
                    f"{comparison.reference_k:.1f}. Their ratio of lives depends on the voltage.",
                    "Quote it only with its voltage. In service, their order may be the reverse.",
                    clause="15",
                    parameters={
                        "candidate_k": comparison.candidate_k,
                        "reference_k": comparison.reference_k,
                        "p_value": p_value,
                    },
                )
            )
    try:
        comparison = replace(comparison, ratios=tuple(_ratios(candidate, reference, findings)))
    except NoResultError as error:
        comparison = replace(comparison, reason=str(error))
    status = (
        Status.NOT_VALID
        if complete and comparison.reason
        else status_of(findings, complete=complete)
    )
    return replace(comparison, status=status, findings=tuple(findings))


def _comparability_findings(
    candidate: VoltageEvaluation, reference: VoltageEvaluation
) -> Iterator[Finding]:
    both = {"candidate": candidate, "reference": reference}
    for role, evaluation in both.items():
        for each in evaluation.findings:
            if each.severity == Severity.ERROR:
                yield STUDY_ERROR.finding(
                    f"In the {role}: {each.message}",
                    each.remedy,
                    parameters={**each.parameters, "role": role, "source_code": each.code},
                )
    if candidate.settings.unit != reference.settings.unit:
        yield NOT_COMPARABLE.finding(
            "One study is in kV, and the other in kV/mm.",
            "Use one unit.",
            parameters={
                "condition": "unit",
                "candidate_unit": candidate.settings.unit,
                "reference_unit": reference.settings.unit,
            },
        )
    frequencies_hz = {evaluation.reference_frequency_hz for evaluation in both.values()} - {None}
    if len(frequencies_hz) > 1:
        yield NOT_COMPARABLE.finding(
            "The two studies state their lives for different frequencies.",
            "Give both the same service frequency.",
            parameters={
                "condition": "frequency",
                "candidate_hz": candidate.reference_frequency_hz,
                "reference_hz": reference.reference_frequency_hz,
            },
        )
    sets = [each for evaluation in both.values() for each in evaluation.included_sets]
    temperatures_c = [each.temperature_c for each in sets if each.temperature_c is not None]
    if temperatures_c and max(temperatures_c) - min(temperatures_c) > SAME_TEMPERATURE_K:
        yield CONDITIONS_DIFFER.finding(
            "The two were not tested at one temperature.",
            "Test both alike.",
            clause="8",
            parameters={"condition": "temperature", "temperatures_c": sorted(set(temperatures_c))},
        )
    if candidate.settings.estimator != reference.settings.estimator:
        yield CONDITIONS_DIFFER.finding(
            "The two studies take a level's time in different ways.",
            "Choose the same for both.",
            clause="4.1.5",
            parameters={
                "condition": "estimator",
                "candidate_estimator": candidate.settings.estimator.value,
                "reference_estimator": reference.settings.estimator.value,
            },
        )


def _equal_slope_p_value(*evaluations: VoltageEvaluation) -> float | None:
    """Return the p-value of Welch's test on the slopes of two lognormal power-law fits.

        t = |slope1 − slope2| / √(v1 + v2),  degrees of freedom = (v1 + v2)² / Σ (v² / (n − 2))

    Each v is a slope's variance times n / (n − 2), for n failures. The test is recalled, and not
    checked against a text.
    """
    try:
        models = [
            fit_voltages(
                evaluation.likelihood.observations,
                Scale(Law.POWER),
                Distribution.LOGNORMAL,
            )
            for evaluation in evaluations
        ]
    except NoResultError:
        return None
    if any(each.failures < 3 for each in models):
        return None
    parts = [(m.slope_variance * m.failures / (m.failures - 2), m.failures - 2) for m in models]
    variance = sum(part for part, _ in parts)
    degrees_of_freedom = variance**2 / sum(part**2 / f for part, f in parts)
    t = abs(models[0].slope - models[1].slope) / math.sqrt(variance)
    return 2 * float(special.stdtr(degrees_of_freedom, -t))


def _ratios(
    candidate: VoltageEvaluation, reference: VoltageEvaluation, findings: Iterable[Finding]
) -> Iterator[LifeRatio]:
    lines = line_of(candidate), line_of(reference)
    for each in findings:
        if each.severity is Severity.ERROR:
            raise NoResultError(each.message)
    ranges = allowed_range(candidate), allowed_range(reference)
    tested = [
        [x.effective_voltage for x in evaluation.included_sets]
        for evaluation in (candidate, reference)
    ]
    # Where both were tested, or else where both may be extrapolated to.
    inner_ends = max(map(min, tested)), min(map(max, tested))
    low = max(min(inner_ends), *(lowest for lowest, _, _ in ranges))
    high = min(max(inner_ends), *(highest for _, highest, _ in ranges))
    if low > high or low <= max(line.scale.threshold for line in lines):
        raise NoResultError("There is no voltage at which both studies give a life.")
    for voltage in sorted({low, min(max(float(f"{math.sqrt(low * high):.3g}"), low), high), high}):
        candidate_h, reference_h = (line.hours(voltage) for line in lines)
        yield LifeRatio(
            voltage=voltage,
            candidate_h=candidate_h,
            reference_h=reference_h,
            ratio=candidate_h / reference_h,
        )
