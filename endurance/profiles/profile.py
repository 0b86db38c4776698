"""The values that a thermal standard fixes. Their names are the keys of a profile's JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from endurance import limits
from endurance.profiles.tables import CycleColumn, TwistRow, VoltageRow

WIRE = "IEC 60172"
MATERIAL = "IEC 60216-1"
SHAPES = ("round", "rectangular", "tape-wrapped")

CLAUSE_TOPICS = {
    "scope": "Wire that is covered",
    "index": "Definition of the index",
    "twist": "Making the specimens",
    "specimens": "Number of specimens",
    "groups": "Groups of a destructive test",
    "cycles": "Number of cycles",
    "cycle_length": "Changing a cycle's length",
    "temperatures": "Temperatures, lives and extrapolation",
    "oven": "Oven temperature",
    "room": "Room temperature",
    "proof_voltage": "Proof voltage",
    "end_point": "Time to the end point",
    "linearity": "Linearity",
    "graphical": "Graphical evaluation",
    "comparability": "Comparing with a reference",
    "thickness": "Equal thickness",
    "ageing_together": "Ageing together",
}
"""What each key of `Profile.clauses` is about."""


class Setting(NamedTuple):
    """What is known about one number of a profile, for checking it and for showing it."""

    limit: limits.Limit
    only_for: str | None

    @property
    def label(self) -> str:
        """The number's name with its unit."""
        return ", ".join(filter(None, [self.limit.name, self.limit.unit]))


def _setting(
    name: str, low: float, high: float, unit: str = "", only_for: str | None = None
) -> Any:
    return field(metadata={"setting": Setting(limits.Limit(name, low, high, unit), only_for)})


@dataclass(frozen=True, kw_only=True)
class Profile:
    """One edition of a standard, or a laboratory's own entries for a text that we do not hold."""

    name: str
    standard: str
    """The standard whose method of calculation applies, `WIRE` or `MATERIAL`."""
    based_on: str | None = None
    """The built-in edition that was copied, or None if this is one."""
    version: int | None = None

    index_h: float = _setting("Time of the index", 100, 1_000_000, "h")
    min_specimens: int = _setting("Fewest specimens in a set", 2, 500)
    advised_specimens: int = _setting("Advised specimens in a set", 2, 500)
    min_measured_specimens: int = _setting(
        "Fewest specimens in a non-destructive test", 2, 500, only_for=MATERIAL
    )
    group_size: int = _setting("Usual specimens in a destructive group", 1, 50, only_for=MATERIAL)
    planned_groups: int = _setting("Groups to plan at a temperature", 3, 50, only_for=MATERIAL)
    groups_before_end_point: int = _setting("Groups before the end point", 1, 10, only_for=MATERIAL)
    min_cycles: int = _setting("Fewest cycles to failure", 1, 200)
    aimed_cycles: int = _setting("Cycles to aim for", 2, 200)
    max_cycles: int | None = _setting("Most cycles to failure", 2, 1000)
    last_changed_cycle: int | None = _setting(
        "Last cycle that may have a new length", 1, 1000, only_for=MATERIAL
    )
    min_life_h: float = _setting("Shortest time to failure", 1, 10_000, "h")
    lowest_life_over_h: float = _setting("Time that the coolest set must exceed", 10, 100_000, "h")
    rti_lowest_life_over_h: float = _setting("The same for an RTI, as advice", 10, 100_000, "h")
    max_extrapolation_k: float = _setting("Largest extrapolation", 5, 100, "K")
    min_temperatures: int = _setting("Fewest temperatures", 2, 10)
    advised_temperatures: int = _setting("Advised temperatures", 2, 10)
    graphical_temperatures: int = _setting(
        "Fewest temperatures for a graphical index", 2, 10, only_for=MATERIAL
    )
    max_step_k: float = _setting("Largest step between temperatures", 5, 100, "K")
    min_step_k: float = _setting("Smallest step between temperatures", 1, 100, "K", MATERIAL)
    cooler_step_k: float = _setting("Step down to a further set", 1, 50, "K")
    min_correlation: float = _setting("Lowest correlation coefficient", 0.5, 0.9999, only_for=WIRE)
    oven_tolerance_k: float = _setting("Oven tolerance", 0.1, 20, "K")
    room_min_c: float = _setting("Coolest room for a proof test", -20, 60, "°C", WIRE)
    room_max_c: float = _setting("Warmest room for a proof test", -20, 60, "°C", WIRE)
    screening_factor: float = _setting("Screening, times the proof voltage", 1, 10, only_for=WIRE)

    shapes: tuple[str, ...]
    """The shapes of wire that the standard covers. Its tables are for round wire alone."""
    twist_table: tuple[TwistRow, ...]
    cycle_table: tuple[CycleColumn, ...]
    voltage_table: tuple[VoltageRow, ...]
    clauses: Mapping[str, str] = field(hash=False)
    """The label of the clause on each of `CLAUSE_TOPICS` that the standard treats."""

    def __str__(self) -> str:
        return f"{self.name}, version {self.version}" if self.version else self.name

    @property
    def is_built_in(self) -> bool:
        """True for an edition that we hold, and false for a laboratory's entries."""
        return self.based_on is None

    @property
    def for_wire(self) -> bool:
        """True if it is a standard for winding wire, and false if for materials."""
        return self.standard == WIRE

    @property
    def cycles_needed(self) -> str:
        """The allowed number of cycles to failure in words, such as "8 to 20"."""
        if self.max_cycles is None:
            return f"at least {self.min_cycles}"
        return f"{self.min_cycles} to {self.max_cycles}"

    @property
    def settings(self) -> dict[str, Setting]:
        """The numbers that apply under this profile's standard, by name."""
        return {
            name: each for name, each in SETTINGS.items() if each.only_for in (None, self.standard)
        }

    def clause(self, topic: str) -> str | None:
        """Return the label of the clause on a topic, if the standard has one."""
        return self.clauses.get(topic) or None


SETTINGS: dict[str, Setting] = {
    each.name: each.metadata["setting"] for each in fields(Profile) if each.metadata
}
TABLES: dict[str, type[Any]] = {
    "twist_table": TwistRow,
    "cycle_table": CycleColumn,
    "voltage_table": VoltageRow,
}
"""The type of each table's rows."""
