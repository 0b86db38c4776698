"""The limits of IEC 60172, 6 and IEC 60216-1, 8, and the points on which the two differ."""

from dataclasses import dataclass

AIMED_CYCLES = 10
MIN_LIFE_H = 100
LOWEST_LIFE_OVER_H = 5000
MAX_EXTRAPOLATION_K = 25
MIN_TEMPERATURES = 3
STEP_K = 20
INDEX_H = 20_000


@dataclass(frozen=True, kw_only=True)
class Standard:
    """One thermal standard's own figures and clause numbers for the rules that both have."""

    name: str
    min_cycles: int
    max_cycles: int | None
    last_changed_cycle: int | None
    """The latest cycle that may be the first of a new length."""
    temperatures_clause: str
    specimens_clause: str

    @property
    def cycles_needed(self) -> str:
        """The allowed number of cycles to failure in words, such as "8 to 20"."""
        if self.max_cycles is None:
            return f"at least {self.min_cycles}"
        return f"{self.min_cycles} to {self.max_cycles}"


WIRE = Standard(
    name="IEC 60172",
    min_cycles=8,
    max_cycles=20,
    last_changed_cycle=None,
    temperatures_clause="6",
    specimens_clause="5.3",
)
MATERIAL = Standard(
    name="IEC 60216-1",
    min_cycles=9,
    max_cycles=None,
    last_changed_cycle=4,
    temperatures_clause="8",
    specimens_clause="7",
)
BY_NAME = {standard.name: standard for standard in (WIRE, MATERIAL)}
