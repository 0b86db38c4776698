"""The options for reading and evaluating a file, which supply what it cannot say for itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from endurance.errors import DataError, Problem
from endurance.evaluation import Kind
from endurance.material.curves import Curve
from endurance.profiles.documents import parse_profile
from endurance.profiles.profile import Profile
from endurance.results import Regression
from endurance.standards import INDEX_H
from endurance.voltage.settings import Law, LevelEstimator

_NUMBERS = (
    "thermal_class",
    "exponent",
    "threshold_voltage",
    "service_frequency_hz",
    "intended_life_h",
    "extrapolation_percent",
    "slope_k",
    "index_c",
    "life_at_index_h",
    "limit_k",
)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The options for reading a file, which `labapp evaluate` and the upload page also offer."""

    sheet: str | None = None
    column: Mapping[str, str] = field(default_factory=dict)
    """The role for a column's name or letter, with a unit if need be, such as `time:min`."""
    decimal: str | None = None
    """The decimal mark, `point` or `comma`."""
    status_one: str | None = None
    """The meaning of 1 in a column of 0 and 1, `failed` or `censored`."""
    cycle_hours: str | None = None
    """Whether a cycle's hours are `each` cycle's own, or the `total` so far."""
    time_unit: str | None = None
    """The unit of the times whose column names none."""
    dates: str | None = None
    """The order within dates, `day-first` or `month-first`."""


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """The options for evaluating a file. One that is None takes the file's own, or a default."""

    estimator: str | None = None
    regression: str | None = None
    index_hours: float | None = None
    thermal_class: float | None = None
    material: bool = False
    end_point: str | None = None
    initial_value: float | None = None
    curve: str | None = None
    fit_times: Sequence[str] = ()
    exponent: float | None = None
    law: str | None = None
    threshold_voltage: float | None = None
    service_frequency_hz: float | None = None
    intended_life_h: float | None = None
    extrapolation_percent: float | None = None
    slope_k: float | None = None
    index_c: float | None = None
    life_at_index_h: float | None = None
    limit_k: float | None = None
    profile: Profile | None = None

    def given(self, *names: str) -> dict[str, Any]:
        """Return those of the named options that are not None, by name."""
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def completed(self, settings: Mapping[str, str]) -> Self:
        """Return these options with their gaps filled from a file's settings, then by defaults."""
        try:
            numbers: dict[str, Any] = {n: float(settings[n]) for n in _NUMBERS if n in settings}
            stated = settings.get("standard_profile")
            profile = self.profile or (parse_profile(stated) if stated else None)
            index_h = float(settings.get("index_h", profile.index_h if profile else INDEX_H))
            for_materials = bool(profile and not profile.for_wire)
            return replace(
                self,
                estimator=LevelEstimator(self.estimator or settings.get("estimator", "median")),
                regression=Regression(self.regression or settings.get("regression", "sets")),
                curve=Curve(self.curve or settings.get("curve", Curve.LOG_LINEAR)),
                law=Law(self.law or settings.get("law", Law.POWER)),
                index_hours=index_h if self.index_hours is None else self.index_hours,
                profile=profile,
                material=self.material or for_materials or settings.get("kind") == Kind.PROOF,
                end_point=self.end_point or settings.get("end_point"),
                **numbers | self.given(*_NUMBERS),
            )
        except ValueError as error:
            raise DataError(f"A setting in the file cannot be used: {error}.") from None


class AmbiguityError(DataError):
    """The file can be read in two ways, and `option` settles which."""

    def __init__(self, question: str, option: str, *answers: str) -> None:
        flag = f"--{option.replace('_', '-')}"
        choices = " or ".join(f"{flag} {each}" for each in answers)
        super().__init__(Problem.with_advice(question, f"Say which with {choices}."))
        self.question = question
        self.option = option
