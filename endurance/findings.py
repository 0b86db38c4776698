"""Findings, and the rules that give rise to them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

Parameter = str | bool | int | float | list[float] | list[int] | None
"""A JSON scalar or a list of numbers."""


class Severity(StrEnum):
    """An error makes a study's result not valid, and a warning does not."""

    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A rule that a study breaks, or advice that it does not follow.

    Programs should read `code` and `parameters`. The sentences may be reworded.
    """

    code: str
    severity: Severity
    title: str
    temperature_c: float | None
    clause: str | None
    message: str
    remedy: str
    parameters: Mapping[str, Parameter] = field(default_factory=dict, hash=False)
    """The figures that the message and the remedy are made of, with their units in the keys."""


@dataclass(frozen=True)
class Rule:
    """The code, severity and title that all findings of one sort share."""

    code: str
    severity: Severity
    title: str

    def finding(
        self,
        message: str,
        remedy: str,
        temperature_c: float | None = None,
        *,
        title: str = "",
        clause: str | None = None,
        parameters: Mapping[str, Parameter] | None = None,
    ) -> Finding:
        """Return a finding of this rule. `temperature_c` is that of the set concerned, if any.

        `title` replaces the rule's own, where it names a limit that a profile can change.
        """
        return Finding(
            code=self.code,
            severity=self.severity,
            title=title or self.title,
            temperature_c=temperature_c,
            clause=clause,
            message=message,
            remedy=remedy,
            parameters=dict(parameters or {}),
        )
