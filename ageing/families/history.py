"""A family's studies in the order of time, each held against those before it."""

from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from ageing.families.dates import last_test_dates
from ageing.families.models import Family
from ageing.studies.evaluations import latest_evaluation
from ageing.studies.models import Study
from core.queries import precompiled
from endurance import Evaluation, Status, limits
from endurance.family import BatchLine, Expected, slope_over
from endurance.line import Line
from endurance.standards import INDEX_H


class Standing(StrEnum):
    IN_FAMILY = "in_family"
    OUT_OF_FAMILY = "out_of_family"
    FOUNDING = "founding"
    """It counts, but too few came before it to judge it."""
    NOT_VALID = "not_valid"
    RUNNING = "running"
    HEADING_OUT = "heading_out"
    """It is unfinished, and all of its forecast's range lies outside the family's."""

    @property
    def label(self) -> str:
        return {
            Standing.FOUNDING: "among the first three",
            Standing.NOT_VALID: "not counted",
            Standing.RUNNING: "unfinished",
            Standing.HEADING_OUT: "heading out of family",
        }.get(self, self.value.replace("_", " "))


@dataclass(frozen=True, kw_only=True)
class FamilyStudy:
    study: Study
    evaluation: Evaluation
    tested_on: date | None
    """The day of a finished study's last test, if that is known."""
    has_dated_records: bool
    line: BatchLine | None
    """The line of a valid study."""
    expected: Expected | None = None
    """What the studies before it led one to expect."""

    @property
    def standing(self) -> Standing:
        if self.line and self.expected:
            return Standing.IN_FAMILY if self.expected.holds(self.line) else Standing.OUT_OF_FAMILY
        if self.line:
            return Standing.FOUNDING
        if self.evaluation.status is not Status.INCOMPLETE:
            return Standing.NOT_VALID
        return Standing.HEADING_OUT if self._is_heading_out else Standing.RUNNING

    @property
    def _is_heading_out(self) -> bool:
        lower, upper = self.evaluation.forecast.ti_lower, self.evaluation.forecast.ti_upper
        if not (self.expected and lower and upper) or self.evaluation.index_h != INDEX_H:
            return False
        return upper < self.expected.ti.low or lower > self.expected.ti.high

    @property
    def counts(self) -> bool:
        """Whether it is part of the family's line."""
        return self.standing in {Standing.IN_FAMILY, Standing.FOUNDING}

    @property
    def qualifies(self) -> bool:
        """Whether it is valid, and reaches its batch's class if that has one."""
        return self.line is not None and self.line.ti >= (self.study.item.thermal_class or 0)


@dataclass(frozen=True)
class FamilyHistory:
    family: Family

    @cached_property
    def studies(self) -> list[FamilyStudy]:
        """The finished studies from the oldest on, undated ones first, and then the unfinished."""
        studies = self.family.studies
        dates = last_test_dates(studies)
        unjudged = [
            _family_study(each, dates.get(each.pk))
            for each in studies.select_related("wire_batch__membership", "evaluation")
        ]
        judged: list[FamilyStudy] = []
        for each in sorted(unjudged, key=_order):
            judged.append(replace(each, expected=Expected.after(_counted_lines(judged))))
        return judged

    @cached_property
    def line(self) -> BatchLine | None:
        """The mean line of the studies that count."""
        lines = _counted_lines(self.studies)
        return BatchLine.mean_of(lines) if lines else None

    @cached_property
    def expected(self) -> Expected | None:
        """What the next batch should show."""
        return Expected.after(_counted_lines(self.studies))

    @property
    def is_stale(self) -> bool:
        return any(each.study.stale for each in self.studies)

    @property
    def last_qualification(self) -> FamilyStudy | None:
        dated = (each for each in reversed(self.studies) if each.qualifies and each.tested_on)
        return next(dated, None)

    @property
    def requalification_due_on(self) -> date | None:
        years, last = self.family.requalify_after_years, self.last_qualification
        if not (years and last and (day := last.tested_on)):
            return None
        # A 29 February has no anniversary in most years.
        return date(day.year + years, day.month, min(day.day, 28) if day.month == 2 else day.day)


def family_inputs(study: Study) -> dict[str, Any]:
    """Give a study's forecast its family's slope over the same temperatures, if there is one."""
    if not study.wire_batch_id:
        return {}
    if not (family := next(iter(_guiding_families(study.wire_batch_id)), None)):
        return {}
    others = [x for x in FamilyHistory(family).studies if x.counts and x.study != study]
    temperatures_c = study.sets.filter(exclusion_reason="").values_list("temperature_c", flat=True)
    slope_k = slope_over(list(temperatures_c), [each.evaluation.line_points for each in others])
    if slope_k is None:
        return {}
    return {"family_slope_k": limits.SLOPE.nearest(slope_k), "family": family.name}


@precompiled
def _guiding_families(batch_id: int) -> QuerySet[Family]:
    return Family.objects.filter(guides_forecasts=True, members__wire_batch=batch_id)


def _family_study(study: Study, recorded_on: date | None) -> FamilyStudy:
    evaluation = latest_evaluation(study, Evaluation)
    line = None
    if evaluation.status is Status.VALID and evaluation.a is not None and evaluation.b is not None:
        line = BatchLine.of(Line(evaluation.a, evaluation.b))
    tested_on = None
    if evaluation.status is not Status.INCOMPLETE and study.wire_batch:
        tested_on = recorded_on or study.wire_batch.membership.tested_on
    return FamilyStudy(
        study=study,
        evaluation=evaluation,
        tested_on=tested_on,
        has_dated_records=recorded_on is not None,
        line=line,
    )


def _order(each: FamilyStudy) -> tuple[bool, date, int]:
    return each.evaluation.status is Status.INCOMPLETE, each.tested_on or date.min, each.study.pk


def _counted_lines(studies: list[FamilyStudy]) -> list[BatchLine]:
    return [each.line for each in studies if each.line and each.counts]
