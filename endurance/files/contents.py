"""What a data file holds, once it has been read."""

from dataclasses import dataclass, field
from enum import StrEnum

from endurance.lives import AgedSet
from endurance.material.readings import MeasuredSet
from endurance.voltage.observations import Level, SteppedGroup


class FileKind(StrEnum):
    """The kinds of data that a file can hold. A bench sheet is read as a cycle log."""

    CYCLE_LOG = "cycle log"
    LIFE_TABLE = "life table"
    DESTRUCTIVE = "destructive readings"
    NON_DESTRUCTIVE = "non-destructive readings"
    FIXED_VOLTAGE = "fixed voltage"
    RISING_VOLTAGE = "rising voltage"


@dataclass(frozen=True, kw_only=True)
class DataFile:
    """What a file holds. Its kind says which of the lists are filled."""

    kind: FileKind
    sets: list[AgedSet] = field(default_factory=list)
    measured: list[MeasuredSet] = field(default_factory=list)
    unaged: list[float] = field(default_factory=list)
    levels: list[Level] = field(default_factory=list)
    groups: list[SteppedGroup] = field(default_factory=list)
    voltage_unit: str = "kV"
    settings: dict[str, str] = field(default_factory=dict)
    """The settings with which an exported study was calculated."""
    notes: list[str] = field(default_factory=list)
    """Sentences on what was assumed or left out in reading the file."""

    @property
    def exposures(self) -> list[Level | SteppedGroup]:
        """The file's fixed voltage levels and its groups at rising steps, in one list."""
        return [*self.levels, *self.groups]
