"""What a laboratory knows beyond one study's data, and may tell its forecast."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from endurance import limits


@dataclass(frozen=True, kw_only=True)
class ForecastInputs:
    """A laboratory's habits and history. They change a forecast, and never a result."""

    pause_h: float = 0
    """The usual hours between the end of a cycle and the start of the next."""
    next_working_time: Callable[[datetime], datetime] | None = None
    """A function that moves a time on until someone is there to unload or load an oven."""
    family_slope_k: float | None = None
    """The slope of ln(hours) on 1/K that like batches had over the same temperatures."""
    family: str = ""
    """The name of those batches."""

    def __post_init__(self) -> None:
        limits.PAUSE_HOURS.check(self.pause_h)
        if self.family_slope_k is not None:
            limits.SLOPE.check(self.family_slope_k)
