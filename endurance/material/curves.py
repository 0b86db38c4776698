"""The ageing curves, as an evaluation reports them."""

import statistics
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from typing import Self

from endurance.material.readings import MeasuredSet


class Curve(StrEnum):
    """The curve from which a destructive test's time to the end point is read."""

    LOG_LINEAR = "log-linear"
    POLYNOMIAL = "polynomial"

    @property
    def label(self) -> str:
        """The curve as it is described in a sentence."""
        if self is Curve.LOG_LINEAR:
            return "a line against log time, near the end point"
        return "a cubic through all group means"


@dataclass(frozen=True, kw_only=True)
class Group:
    """The values that were measured at one ageing time, in the property's own unit."""

    time_h: float
    mean: float
    values: tuple[float, ...]
    positions: tuple[int | None, ...]


@dataclass(frozen=True, kw_only=True)
class CurvePoint:
    """A point on a fitted ageing curve."""

    time_h: float
    value: float


@dataclass(frozen=True, kw_only=True)
class AgeingCurve:
    """One set's measured values against time, with the curve fitted to them, if any."""

    id: int | None
    temperature_c: float
    groups: tuple[Group, ...]
    fitted_times_h: tuple[float, ...] = ()
    fitted: tuple[CurvePoint, ...] = ()

    @classmethod
    def of(cls, measured: MeasuredSet) -> Self:
        """Group a set's readings by ageing time, each group with its arithmetic mean."""
        groups = []
        for time_h, group in groupby(measured.counted, lambda each: each.time_h):
            values, positions = zip(*((each.value, each.position) for each in group), strict=True)
            mean = statistics.fmean(values)
            groups.append(Group(time_h=time_h, mean=mean, values=values, positions=positions))
        return cls(id=measured.id, temperature_c=measured.temperature_c, groups=tuple(groups))


@dataclass(frozen=True, kw_only=True)
class Ageing:
    """A study's end point and ageing curves. Values are in the property's own unit."""

    end_point: str
    end_point_value: float | None
    initial_value: float | None
    unaged_values: tuple[float, ...]
    """The values of the unaged specimens that belong to no set."""
    falling: bool | None
    curve: Curve | None
    curves: tuple[AgeingCurve, ...]
    reason: str | None
    """The reason why the end point has no value yet."""
