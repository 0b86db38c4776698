"""Deviations: departures from what a standard requires, and decisions that move the number."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Self

from endurance.errors import DataError
from endurance.findings import Finding, Parameter, Rule
from endurance.results import Status

NO_REASON = "no reason given"


@dataclass(frozen=True)
class Outcome:
    """What an evaluation comes to, in a form that all kinds of test share."""

    status: Status
    index_c: float | None = None
    """The TI, RTI or RTE, if the test gives one."""
    text: str = ""
    """The figure with its name, such as "TI 200.0", or empty if there is none."""
    remark: str = field(default="", compare=False)
    """What else a reader would weigh, such as "below class 200"."""
    line: tuple[float, ...] = field(default=(), compare=False)
    """The a and b of its Arrhenius line, if it has one."""

    @property
    def summary(self) -> str:
        """The figure and the status in a few words. A provisional figure is left out."""
        if self.status is Status.INCOMPLETE:
            return self.status.label
        return ", ".join(filter(None, [self.text, self.status.label, self.remark]))


@dataclass(frozen=True, kw_only=True)
class Deviation:
    """A departure from what the standard requires, or a person's decision that moves the number.

    The three fields that end in `without` give the result had it not happened. They are None where
    that cannot be known. A study has at most one deviation of each `code`.
    """

    code: str
    title: str
    clause: str | None = None
    message: str
    reason: str = NO_REASON
    by: str | None = None
    """The people who took the decision, where the records name them."""
    ti_without: float | None = None
    """The TI in °C; for a comparison the RTI, and for a change of a system the RTE."""
    status_without: Status | None = None
    result_without: str | None = None
    """Both in words, such as "TI 200.0, valid" or "k = 10.2, not valid"."""
    line_without: tuple[float, ...] = ()
    """The a and b of a study's Arrhenius line, from which a comparison finds its own result."""
    parameters: Mapping[str, Parameter] = field(default_factory=dict, hash=False)

    def without(self, outcome: Outcome | None) -> Self:
        """Return this deviation with the outcome that there would be without it."""
        if outcome is None:
            return self
        finished = outcome.status is not Status.INCOMPLETE
        return replace(
            self,
            ti_without=outcome.index_c if finished else None,
            status_without=outcome.status,
            result_without=outcome.summary,
            line_without=outcome.line if finished else (),
        )


@dataclass(frozen=True)
class DeviationRule:
    """The code and title that all deviations of one sort share."""

    code: str
    title: str

    def deviation(
        self,
        message: str,
        *,
        reasons: Iterable[str] = (),
        clause: str | None = None,
        parameters: Mapping[str, Parameter] | None = None,
    ) -> Deviation:
        """Return a deviation of this sort, with each of its distinct reasons once."""
        return Deviation(
            code=self.code,
            title=self.title,
            clause=clause,
            message=message,
            reason=joined_reasons(reasons) or NO_REASON,
            parameters=dict(parameters or {}),
        )


def inherited(deviation: Deviation, role: str) -> Deviation:
    """Return a study's deviation as one of a comparison, in which the study has this role."""
    without = deviation.result_without
    return replace(
        deviation,
        title=f"{role.capitalize()}: {deviation.title[0].lower()}{deviation.title[1:]}",
        ti_without=None,
        status_without=None,
        line_without=(),
        result_without=without and f"{role}: {without}",
        parameters={**deviation.parameters, "role": role},
    )


def restated(findings: Sequence[Finding], *rules: Rule) -> Iterator[Deviation]:
    """Yield a deviation for each of these rules that has findings, under the same code."""
    for rule in rules:
        if found := [each for each in findings if each.code == rule.code]:
            message = " ".join(each.message for each in found)
            yield DeviationRule(rule.code, found[0].title).deviation(
                message, clause=found[0].clause
            )


def joined_reasons(reasons: Iterable[str]) -> str:
    """Join the distinct reasons that are not blank."""
    return "; ".join(dict.fromkeys(filter(None, map(str.strip, reasons))))


def outcome_if_known(calculate: Callable[[], Outcome]) -> Outcome | None:
    """Return the outcome of a study as it might have been, unless that cannot be evaluated."""
    with suppress(DataError):
        return calculate()
    return None
