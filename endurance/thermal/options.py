"""The choices with which a thermal study is evaluated."""

from dataclasses import dataclass, replace
from typing import Self

from endurance import limits
from endurance.estimators import Estimator
from endurance.forecast.inputs import ForecastInputs
from endurance.profiles.documents import profile_for
from endurance.profiles.profile import Profile
from endurance.results import Regression
from endurance.standards import INDEX_H


@dataclass(frozen=True, kw_only=True)
class Options:
    """The standard's profile and the laboratory's choices. The index time is in hours."""

    profile: Profile
    estimator: Estimator
    regression: Regression
    index_h: float
    item_class: float | None
    forecast_inputs: ForecastInputs
    needs_forecast: bool = True

    @classmethod
    def checked(
        cls,
        standard: str,
        profile: Profile | None,
        *,
        estimator: Estimator | str,
        regression: Regression | str = Regression.SETS,
        index_h: float | None,
        thermal_class: float | None,
        forecast_inputs: ForecastInputs | None,
    ) -> Self:
        """Complete a caller's arguments, and raise a `DataError` if one is implausible."""
        profile = profile_for(standard, profile)
        index_h = profile.index_h if index_h is None else index_h
        limits.INDEX_HOURS.check(index_h)
        if thermal_class is not None:
            limits.TEMPERATURE_INDEX.check(thermal_class)
        return cls(
            profile=profile,
            estimator=Estimator(estimator),
            regression=Regression(regression),
            index_h=index_h,
            item_class=thermal_class,
            forecast_inputs=forecast_inputs or ForecastInputs(),
        )

    @property
    def for_outcome(self) -> Self:
        """The options for an evaluation of which only the outcome is read."""
        return replace(self, needs_forecast=False)

    @property
    def thermal_class(self) -> float | None:
        """The item's class, if the index is read at 20 000 h, to which a class refers."""
        return self.item_class if self.index_h == INDEX_H else None
