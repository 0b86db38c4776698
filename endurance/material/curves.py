"""The ageing curves, as an evaluation reports them."""

import statistics
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import Self

from endurance.material.readings import MeasuredSet


class Curve(StrEnum):
    """How a destructive test's time to the end point is read."""

    LOG_LINEAR = "log-linear"
    POLYNOMIAL = "polynomial"

    @property
    def label(self) -> str:
        if self is Curve.LOG_LINEAR:
            return "a line against log time, near the end point"
        return "a cubic through all group means"


@dataclass(frozen=True, kw_only=True)
class Group:
    """The values at one ageing time."""

    time_h: float
    mean: float
    values: tuple[float, ...]
    positions: tuple[int | None, ...]


@dataclass(frozen=True, kw_only=True)
class CurvePoint:
    time_h: float
    value: float


@dataclass(frozen=True, kw_only=True)
class AgeingCurve:
    id: int | None
    temperature_c: float
    groups: tuple[Group, ...]
    fitted_times_h: tuple[float, ...] = ()
    fitted: tuple[CurvePoint, ...] = ()

    @classmethod
    def of(cls, measured: MeasuredSet) -> Self:
        groups = []
        for time_h, group in groupby(measured.counted, lambda each: each.time_h):
            values, positions = zip(*((each.value, each.position) for each in group), strict=True)
            mean = statistics.fmean(values)
            groups.append(Group(time_h=time_h, mean=mean, values=values, positions=positions))
        return cls(id=measured.id, temperature_c=measured.temperature_c, groups=tuple(groups))


@dataclass(frozen=True, kw_only=True)
class Ageing:
    end_point: str
    end_point_value: float | None
    initial_value: float | None
    unaged_values: tuple[float, ...]
    """Of specimens outside the sets."""
    falling: bool | None
    curve: Curve | None
    curves: tuple[AgeingCurve, ...]
    reason: str | None
    """Why the end point has no value yet."""
