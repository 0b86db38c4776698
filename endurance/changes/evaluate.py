"""Procedure C: a candidate and its reference, aged together at one temperature (clause 9)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from endurance import limits
from endurance.changes.line import TEST_LIFE_H, USUAL_LIMIT_K, OriginalLine, single_point
from endurance.documents import Document, as_document
from endurance.errors import DataError
from endurance.estimators import Estimator
from endurance.evaluation import Kind
from endurance.findings import Finding, Rule, Severity
from endurance.lives import AgedSet
from endurance.results import ExcludedSet, SetResult, Status
from endurance.standards import MATERIAL
from endurance.thermal.evaluate import status_of
from endurance.thermal.set_rules import oven_findings
from endurance.version import __version__
from endurance.wording import celsius, rough_hours

REFERENCE = "reference"
CANDIDATE = "candidate"
ROLES = (REFERENCE, CANDIDATE)
MAX_LIFE_RATIO = 2

NOT_CONCURRENT = Rule("not_aged_concurrently", Severity.ERROR, "Not aged together")
CYCLES_DIFFER = Rule("cycles_differ", Severity.WARNING, "Cycles differ")
TEST_LIFE = Rule("test_life_outside_1000_2000_h", Severity.WARNING, "Life not 1000 to 2000 h")
REFERENCE_OFF_LINE = Rule(
    "reference_far_from_its_line", Severity.WARNING, "Reference far from its Arrhenius line"
)
UNUSUAL_SLOPE = Rule("slope_unusual", Severity.WARNING, "Unusual slope")
FEW_CYCLES = Rule("failed_in_first_cycles", Severity.WARNING, "Too few cycles")
MIN_CYCLES = 4


@dataclass(frozen=True, kw_only=True)
class SinglePointEvaluation:
    """The result of a single-point test (IEC 61858-2, 9). The RTE is in °C, `limit_k` in K."""

    standard: str = "IEC 61858-2"
    kind: Kind = Kind.SINGLE_POINT
    status: Status
    line: OriginalLine
    limit_k: float
    estimator: Estimator
    reference: SetResult | None
    candidate: SetResult | None
    excluded_sets: tuple[ExcludedSet, ...]
    correlation_time_h: float | None = None
    rte: float | None = None
    rte_at_least: float | None = None
    """The least that the RTE can be, while only the candidate is still running."""
    accepted: bool | None = None
    """Whether the RTE is at most `limit_k` below the index, or None unless the status is valid."""
    reason: str | None = None
    """The reason why there is no RTE."""
    findings: tuple[Finding, ...] = ()
    notes: tuple[str, ...] = ()
    program_version: str = __version__

    @property
    def included_sets(self) -> tuple[SetResult, ...]:
        """The results of the reference and of the candidate, as far as they exist."""
        return tuple(each for each in (self.reference, self.candidate) if each)

    @property
    def early_warnings(self) -> tuple[Finding, ...]:
        """There are no early warnings, since this kind of test has no forecast."""
        return ()

    def as_document(self) -> Document:
        """Return the evaluation as its JSON document."""
        return as_document(self)


def within_limit(rte: float, index_c: float, limit_k: float) -> bool:
    """Return whether index − RTE, both in °C, is at most `limit_k` kelvins.

    Our copy of IEC 61858-2 ends before its acceptance rule, so the limit is the laboratory's own.
    """
    return round(index_c - rte, 9) <= limit_k


def evaluate_single_point(
    sets: Sequence[AgedSet],
    line: OriginalLine,
    *,
    limit_k: float = USUAL_LIMIT_K,
    estimator: Estimator | str = Estimator.MEDIAN,
    conditions: Iterable[Finding] = (),
) -> SinglePointEvaluation:
    """Evaluate a candidate and a reference that were aged at one temperature (IEC 61858-2, 9).

    Each set's `label` is `reference` or `candidate`. Their times to failure give the RTE in °C by
    `single_point`, and `within_limit` judges it against `limit_k` kelvins. `conditions` are
    findings on what the sets cannot show, such as whether they were aged at the same time.
    """
    limits.ACCEPTANCE.check(limit_k)
    estimator = Estimator(estimator)
    included = [x for x in sets if not x.exclusion_reason]
    results = {each.label: SetResult.of(each, estimator) for each in included}
    if len(results) < len(included) or not results.keys() <= set(ROLES):
        raise DataError("A single-point test has one set named reference, and one named candidate.")
    evaluation = SinglePointEvaluation(
        status=Status.INCOMPLETE,
        line=line,
        limit_k=limit_k,
        estimator=estimator,
        reference=results.get(REFERENCE),
        candidate=results.get(CANDIDATE),
        excluded_sets=tuple(
            ExcludedSet(
                **vars(SetResult.of(x, estimator)), reason=x.exclusion_reason, deviation=True
            )
            for x in sets
            if x.exclusion_reason
        ),
    )
    if not (evaluation.reference and evaluation.candidate):
        return replace(evaluation, reason="It needs a reference set and a candidate set.")
    findings = (
        *conditions,
        *_test_findings(evaluation.reference, evaluation.candidate, line),
        *_slope_findings(line),
        *dict.fromkeys(f for each in included for f in oven_findings(each, MATERIAL)),
    )
    return _with_rte(
        replace(evaluation, findings=findings), evaluation.reference, evaluation.candidate
    )


def _with_rte(
    evaluation: SinglePointEvaluation, reference: SetResult, candidate: SetResult
) -> SinglePointEvaluation:
    complete = bool(reference.time_to_failure_h and candidate.time_to_failure_h)
    candidate_h = candidate.time_to_failure_h or candidate.time_at_least_h
    if not (reference.time_to_failure_h and candidate_h):
        return replace(evaluation, reason="The RTE needs the time to failure of both sets.")
    try:
        if reference.temperature_c != candidate.temperature_c:
            raise DataError("The two sets are not at one temperature.")
        point = single_point(
            slope_k=evaluation.line.slope_k,
            reference_index_c=evaluation.line.index_c,
            ageing_temperature_c=reference.temperature_c,
            reference_life_h=reference.time_to_failure_h,
            candidate_life_h=candidate_h,
        )
    except DataError as error:
        status = Status.NOT_VALID if complete else Status.INCOMPLETE
        return replace(evaluation, status=status, reason=str(error))
    evaluation = replace(evaluation, correlation_time_h=point.correlation_time_h)
    if not complete:
        return replace(evaluation, rte_at_least=point.rte, reason="The candidate is still ageing.")
    status = status_of(evaluation.findings, complete=True)
    accepted = within_limit(point.rte, evaluation.line.index_c, evaluation.limit_k)
    return replace(
        evaluation,
        status=status,
        rte=point.rte,
        accepted=accepted if status is Status.VALID else None,
    )


def _slope_findings(line: OriginalLine) -> Iterator[Finding]:
    try:
        line.check_logarithm()
    except DataError as error:
        yield UNUSUAL_SLOPE.finding(
            str(error),
            "Check it against the original report.",
            parameters={"slope_k": line.slope_k, "halving_k": line.halving_k},
        )


def _test_findings(
    reference: SetResult, candidate: SetResult, line: OriginalLine
) -> Iterator[Finding]:
    at_c = reference.temperature_c
    if at_c != candidate.temperature_c:
        yield NOT_CONCURRENT.finding(
            f"The reference is at {celsius(at_c)}, and the candidate at "
            f"{celsius(candidate.temperature_c)}.",
            "Age both at one temperature, at the same time.",
            clause="9.1",
            parameters={"reference_c": at_c, "candidate_c": candidate.temperature_c},
        )
    pairs = enumerate(zip(reference.cycle_hours, candidate.cycle_hours, strict=False), start=1)
    if differing := [number for number, (a, b) in pairs if abs(a - b) > 0.05 * a]:
        yield CYCLES_DIFFER.finding(
            f"The two sets' hours differ by over 5 %, first in cycle {differing[0]}.",
            "Load and unload them together, or correct the hours.",
            clause="9.1",
            parameters={"cycle_numbers": differing},
        )
    expected_h = line.hours(at_c)
    life_h = reference.time_to_failure_h
    if not TEST_LIFE_H[0] <= expected_h <= TEST_LIFE_H[1]:
        yield TEST_LIFE.finding(
            f"At {celsius(at_c)}, the original Arrhenius line gives {rough_hours(expected_h)}; "
            "the test should last 1000 to 2000 h.",
            "If no temperature of the original programme does, say so in the notes.",
            clause="9.1",
            parameters={
                "ageing_temperature_c": at_c,
                "expected_h": expected_h,
                "min_h": TEST_LIFE_H[0],
                "max_h": TEST_LIFE_H[1],
            },
        )
    if life_h and max(life_h / expected_h, expected_h / life_h) > MAX_LIFE_RATIO:
        yield REFERENCE_OFF_LINE.finding(
            f"The reference lasted {rough_hours(life_h)}, where its original Arrhenius line gives "
            f"{rough_hours(expected_h)}.",
            "Check the test objects, and that the slope is of the natural logarithm.",
            parameters={"life_h": life_h, "expected_h": expected_h},
        )
    if any(0 < (each.cycles_to_failure or 0) < MIN_CYCLES for each in (reference, candidate)):
        yield FEW_CYCLES.finding(
            "A set failed within three cycles, so its life is known only roughly.",
            "If the RTE is near the limit, repeat the test with shorter cycles.",
            parameters={"min_cycles": MIN_CYCLES},
        )
