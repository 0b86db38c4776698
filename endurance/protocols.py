"""What the evaluations of all kinds of test have in common."""

from collections.abc import Sequence
from dataclasses import Field
from typing import Any, ClassVar, Protocol

from endurance.deviations import Deviation, Outcome
from endurance.documents import Document
from endurance.findings import Finding
from endurance.results import Status


class AnySetResult(Protocol):
    """The result of one set, voltage level or group of steps."""

    @property
    def id(self) -> int | None:
        """The caller's own number for the set, if it gave one."""

    @property
    def specimens(self) -> int:
        """The number of specimens that count, which leaves out the withdrawn."""

    @property
    def failed(self) -> int:
        """The number of those specimens that have failed."""

    @property
    def time_to_failure_h(self) -> float | None:
        """The set's time to failure in hours, once it is known."""

    @property
    def time_at_least_h(self) -> float | None:
        """The least that the time to failure can be, in hours, while it is not known."""


class AnyEvaluation(Protocol):
    """The evaluation of a study of any kind.

    It is a frozen dataclass, with `findings`, `deviations` and `notes` among its fields.
    """

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]

    @property
    def kind(self) -> str:
        """The key under which the kind of test is registered in `endurance.kinds`."""

    @property
    def status(self) -> Status:
        """The study is incomplete, not valid or valid."""

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The errors and warnings that the data gives rise to."""

    @property
    def deviations(self) -> tuple[Deviation, ...]:
        """The departures from the standard, and the decisions that move the number."""

    @property
    def outcome(self) -> Outcome:
        """The status and the main figure."""

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what was assumed or left unchecked."""

    @property
    def program_version(self) -> str:
        """The version of the program that made the evaluation."""

    @property
    def included_sets(self) -> Sequence[AnySetResult]:
        """The results of the sets that count towards the study's result."""

    @property
    def excluded_sets(self) -> Sequence[AnySetResult]:
        """The results of the sets that were excluded."""

    @property
    def early_warnings(self) -> tuple[Finding, ...]:
        """Warnings of rules that an unfinished study is likely to break."""

    def as_document(self) -> Document:
        """Return the evaluation as its JSON document."""
