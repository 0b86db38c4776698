from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A rule that a study breaks (an error, which makes its result invalid) or strains."""

    code: str
    severity: Severity
    title: str
    temperature_c: float | None
    clause: str | None
    message: str
    remedy: str


@dataclass(frozen=True)
class Rule:
    code: str
    severity: Severity
    title: str

    def finding(
        self,
        message: str,
        remedy: str,
        temperature_c: float | None = None,
        *,
        clause: str | None = None,
    ) -> Finding:
        return Finding(
            code=self.code,
            severity=self.severity,
            title=self.title,
            temperature_c=temperature_c,
            clause=clause,
            message=message,
            remedy=remedy,
        )
