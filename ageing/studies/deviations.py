"""The deviations that only the laboratory's records show, and who is behind each deviation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

from ageing.studies import wire_deviations
from ageing.studies.contradictions import Contradiction, contradiction_deviations, contradictions
from ageing.studies.methods import Calculation
from ageing.studies.models import Study
from ageing.studies.timeline import first_result_at, full_timeline
from core import history
from core.corrections import Rewrite, authors, rewrite_in
from endurance import Deviation, decisions
from endurance.deviations import NO_REASON, DeviationRule, Outcome, joined_reasons, outcome_if_known
from endurance.files.carried import with_carried
from endurance.material.destructive import TIMES_CHOSEN
from endurance.protocols import AnyEvaluation
from endurance.thermal.deviations import INDEX_TIME, OVEN_OFF
from endurance.wording import series

STUDY_CHANGED = DeviationRule("study_changed", "Test or calculation changed")
BATCH_CHANGED = DeviationRule("batch_changed", "Batch changed")
AFTER_RESULTS = "after results were recorded"

_DECIDED_BY = {
    decisions.SET_EXCLUDED.code: {"exclusion_reason"},
    decisions.FAILURES_WITHDRAWN.code: {"withdrawal_reason"},
    decisions.SURVIVORS_WITHDRAWN.code: {"withdrawal_reason"},
    TIMES_CHOSEN.code: {"chosen"},
    INDEX_TIME.code: {"index_h"},
    wire_deviations.NOT_COVERED.code: {"shape"},
    wire_deviations.PROOF_VOLTAGE.code: {"entered_proof_voltage_v", "diameter_increase_mm"},
    wire_deviations.TWIST.code: {"entered_force_n", "entered_twists", "nominal_diameter_mm"},
}
"""The fields whose history tells who took the decision behind a deviation, and why."""


def prepare_deviations(
    study: Study, contradicted: Sequence[Contradiction]
) -> Callable[[AnyEvaluation], tuple[Deviation, ...]]:
    """Read the study's records. What comes back completes an evaluation's deviations."""
    of_the_records = _of_the_records(study, contradicted)
    rewrites = [
        (rewrite.deviation(rule, AFTER_RESULTS), _prepare_without(study, path, rewrite))
        for path, rule, rewrite in _rewrites(study)
    ]

    def complete(evaluation: AnyEvaluation) -> tuple[Deviation, ...]:
        present = [*evaluation.deviations, *of_the_records]
        own = [
            *_attributed(study, present),
            *(deviation.without(_outcome(calculate, present)) for deviation, calculate in rewrites),
        ]
        deviations = with_carried(own, study.imported_deviations or [])
        added = study.deviation_reasons or {}
        return tuple(_explained(each, added.get(each.code, "")) for each in deviations)

    return complete


def beyond_the_data(study: Study, evaluation: AnyEvaluation) -> list[Deviation]:
    """Return those of the evaluation's deviations that rest on history, equipment or logs."""
    if not evaluation.deviations:
        return []
    in_the_data = {each.code for each in study.method.prepare(study)().deviations} - {OVEN_OFF.code}
    return [each for each in evaluation.deviations if each.code not in in_the_data]


def _of_the_records(study: Study, contradicted: Sequence[Contradiction]) -> list[Deviation]:
    return [
        *wire_deviations.wire_deviations(study),
        *contradiction_deviations(contradicted),
        *study.method.record_deviations(study),
    ]


def _rewrites(study: Study) -> Iterator[tuple[str, DeviationRule, Rewrite]]:
    """Yield each record that now differs from what it was at the study's first result."""
    records = {"": STUDY_CHANGED, "item": BATCH_CHANGED, **study.method.result_records}
    since = None
    for path, rule in records.items():
        record = attrgetter(path)(study) if path else study
        # Most records are never edited, and this is asked after every cycle.
        if not history.was_ever_changed(record):
            continue
        if not (since := since or first_result_at(study)):
            return
        changes = [x for x in history.changes(type(record), id=record.pk) if x.at >= since]
        # A wire read at another time than its standard's has a deviation of its own for that.
        odd_time = not path and study.wire_batch_id and study.index_h != study.profile.index_h
        if rewrite := rewrite_in(changes, ignoring=["index_h"] if odd_time else []):
            yield path, rule, rewrite


def _prepare_without(study: Study, path: str, rewrite: Rewrite) -> Calculation:
    earlier = Study.objects.get(pk=study.pk)
    rewrite.undo(attrgetter(path)(earlier) if path else earlier)
    calculate = study.method.prepare(earlier)
    of_the_records = _of_the_records(earlier, contradictions(earlier))

    def with_records() -> AnyEvaluation:
        evaluation = calculate()
        return replace(evaluation, deviations=(*evaluation.deviations, *of_the_records))

    return with_records


def _outcome(calculate: Calculation, present: Sequence[Deviation]) -> Outcome | None:
    """Return the outcome without a rewrite, and name the deviations that the rewrite has ended."""

    def with_ended_deviations() -> Outcome:
        earlier = calculate()
        codes = {each.code for each in present}
        ended = [f"“{each.title}”" for each in earlier.deviations if each.code not in codes]
        remarks = [earlier.outcome.remark, f"but with {series(ended)}" if ended else ""]
        return replace(earlier.outcome, remark=", ".join(filter(None, remarks)))

    return outcome_if_known(with_ended_deviations)


def _attributed(study: Study, deviations: Sequence[Deviation]) -> Iterator[Deviation]:
    has_decision = any(each.code in _DECIDED_BY for each in deviations)
    timeline = list(full_timeline(study)) if has_decision else []
    for deviation in deviations:
        changes = _deciding_changes(timeline, _DECIDED_BY.get(deviation.code, set()))
        reason = deviation.reason
        if reason == NO_REASON:
            reason = joined_reasons(each.reason for each in changes) or NO_REASON
        yield replace(deviation, reason=reason, by=authors(changes))


def _deciding_changes(
    newest_first: Sequence[history.Change], names: set[str]
) -> list[history.Change]:
    """Return the changes that gave these fields the values that still count, oldest first."""
    latest: dict[object, history.Change | None] = {}
    for change in newest_first:
        for field in (each for each in change.fields if each.name in names):
            # Sets keep an entered value after it is cleared from their batch.
            if field.new or not field.name.startswith("entered_"):
                key = change.model, change.record_id, field.name
                latest.setdefault(key, change if field.new else None)
    return list(filter(None, latest.values()))[::-1]


def _explained(deviation: Deviation, explanation: str) -> Deviation:
    if not explanation:
        return deviation
    given = [each for each in deviation.reason.split("; ") if each != NO_REASON]
    return replace(deviation, reason=joined_reasons([*given, explanation]))
