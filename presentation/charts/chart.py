"""What a graph shows, apart from the library that draws it. All its text is plain text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, Literal

from endurance.wording import number
from presentation import colours

XY = tuple[Any, float]


CENSORED = "Censored (still running)"
"""The legend's name for a time that is only a lower bound."""


class Marker(Enum):
    """The shape of a marker, as its names in Plotly and in matplotlib."""

    CIRCLE = "circle", "o"
    SQUARE = "square", "s"
    DIAMOND = "diamond", "D"
    TRIANGLE = "triangle-up", "^"
    PLUS = "cross", "P"
    CROSS = "x", "X"
    DASH = "line-ew", "_"


@dataclass(frozen=True, kw_only=True)
class Series:
    key: str
    points: Sequence[XY]
    name: str = ""
    """The name in the legend. A series without one is left out of it."""
    colour: str = colours.INK
    line: Literal["solid", "dash", "dot"] | None = None
    width: float = 2
    steps: bool = False
    area: bool = False
    """Whether the points are the outline of a shaded area."""
    marker: Marker | None = None
    hollow: bool = False
    size: float | Sequence[float] = 10
    hover: Sequence[str] = ()


@dataclass(frozen=True)
class Axis:
    title: str
    ticks: Sequence[tuple[float, str]] = ()
    scale: Literal["linear", "log", "date"] = "linear"


@dataclass(frozen=True)
class Level:
    """A line across the graph, labelled on the side that the data keeps clear of."""

    y: float
    text: str
    at_left: bool = False


@dataclass(frozen=True)
class Label:
    at: XY
    text: str
    colour: str = colours.INK
    below: bool = False


@dataclass(frozen=True, kw_only=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    corners: Sequence[XY] = ()
    """Points that the axes must reach."""
    levels: Sequence[Level] = ()
    labels: Sequence[Label] = ()
    span: tuple[float, float, str] | None = None
    """A shaded and labelled range of x."""


def style(index: int) -> dict[str, Any]:
    """Return the colour and marker of the n-th of several like series. Both tell it apart."""
    markers = [marker for marker in Marker if marker is not Marker.DASH]
    return {
        "colour": colours.COOL_TO_HOT[index % len(colours.COOL_TO_HOT)],
        "marker": markers[index % len(markers)],
    }


def hours_axis(low_h: float, high_h: float, *, narrow: bool = False) -> Axis:
    decades = range(math.floor(math.log10(low_h)), math.ceil(math.log10(high_h)) + 1)
    fine_digits = (1, 3) if narrow else (1, 2, 5)
    max_decades = 4 if narrow else 6
    digits = fine_digits if len(decades) <= max_decades else (1,)
    ticks = [digit * 10.0**decade for decade in decades for digit in digits]
    in_range = [tick for tick in ticks if low_h <= tick <= high_h]
    labelled = [(tick, number(tick, 4) if 1e-4 <= tick < 1e8 else f"{tick:g}") for tick in in_range]
    return Axis("Time, h (logarithmic scale)", labelled[:: len(labelled) // 16 + 1], "log")
