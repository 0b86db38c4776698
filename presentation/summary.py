"""An evaluation in words and table rows, the same on a page, in a terminal and in a PDF."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

from endurance import Deviation, Severity, Status
from endurance.protocols import AnyEvaluation, AnySetResult
from endurance.results import SetResult
from endurance.wording import count, life_hours, number

Facts = list[tuple[str, str]]


@dataclass(frozen=True, kw_only=True)
class Headline:
    """The result, worded so that only a valid TI reads as one."""

    status: Status
    word: str
    statement: str
    """The result as it is stated beside the status word."""
    short: str
    """The result in a form that can stand alone, as on a graph."""
    caption: str = ""
    """The name of the figure, where `statement` is that name followed by `short`."""
    explanation: str
    unfavourable: bool = False
    """Whether the result is valid but negative, such as a change that is not accepted."""
    deviations: tuple[Deviation, ...] = ()
    """What stands beside the result wherever it is shown."""

    @classmethod
    def of(
        cls,
        status: Status,
        statement: str,
        explanation: str,
        *,
        word: str = "",
        short: str = "",
        caption: str = "",
        unfavourable: bool = False,
    ) -> Self:
        return cls(
            status=status,
            word=word or status.label.capitalize(),
            statement=statement,
            short=short or statement,
            caption=caption,
            explanation=explanation,
            unfavourable=unfavourable,
        )

    def with_deviations(self, deviations: Sequence[Deviation]) -> Self:
        """Return this headline with the deviations, which its status word then counts."""
        if not deviations:
            return self
        qualifier = f"with {count(len(deviations), 'deviation')}"
        stands_alone = self.status is Status.VALID and not self.caption
        return replace(
            self,
            word=f"{self.word}, {qualifier}",
            short=f"{self.short}, {qualifier}" if stands_alone else self.short,
            deviations=tuple(deviations),
        )

    @property
    def css_class(self) -> str:
        status = Status.NOT_VALID if self.unfavourable else self.status
        return f"{status} qualified" if self.deviations else status


def result_without(deviation: Deviation) -> str:
    """Say what the result would be without a deviation."""
    return deviation.result_without or "cannot be known"


def day_text(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def degrees(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f} °C"


def time_to_failure(result: AnySetResult) -> str:
    if result.time_to_failure_h is not None:
        return life_hours(result.time_to_failure_h)
    return f"≥ {life_hours(result.time_at_least_h)}" if result.time_at_least_h else "–"


def cycles_to_failure(result: SetResult) -> str:
    if result.cycles_to_failure is not None:
        return number(result.cycles_to_failure)
    if result.cycles_run and result.cycles_at_least:
        return f"≥ {number(result.cycles_at_least)}"
    return "–"


def error_count(evaluation: AnyEvaluation) -> str:
    return count(sum(each.severity is Severity.ERROR for each in evaluation.findings), "error")


def finished_sets(evaluation: AnyEvaluation) -> int:
    return sum(each.time_to_failure_h is not None for each in evaluation.included_sets)
