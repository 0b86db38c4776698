"""The ranges of plausible values. Files, forms and the API all refuse anything outside them."""

from dataclasses import dataclass

from endurance.errors import DataError
from endurance.wording import number


@dataclass(frozen=True)
class Limit:
    """The range, ends included, in which one quantity is plausible."""

    name: str
    low: float
    high: float
    unit: str = ""

    def check(self, value: float) -> None:
        """Raise a `DataError` that names the quantity if the value lies outside the range."""
        # Written this way round so that NaN fails too.
        if not self.low <= value <= self.high:
            span = f"{number(self.low, 4)} and {number(self.high, 4)} {self.unit}".strip()
            raise DataError(f"{self.name} must lie between {span}, not {value}.")

    def nearest(self, value: float) -> float:
        """Return the value if it lies in the range, and otherwise the nearer end."""
        return min(max(value, self.low), self.high)


AGEING_TEMPERATURE = Limit("An ageing temperature", 20, 1000, "°C")
OVEN_RANGE = Limit("An oven's temperature", -100, 2000, "°C")
ROOM_TEMPERATURE = Limit("A room temperature", -20, 60, "°C")
TEMPERATURE_INDEX = Limit("A temperature index or class", 40, 600)
CYCLE_HOURS = Limit("A cycle's length", 0.01, 8760, "h")
PAUSE_HOURS = Limit("The pause between cycles", 0, 720, "h")
LIFE_HOURS = Limit("A specimen's time", 0.0001, 1_000_000, "h")
INDEX_HOURS = Limit("The index time", 100, 1_000_000, "h")
SPECIMENS = Limit("The number of specimens", 1, 500)
CYCLE_NUMBER = Limit("A cycle number", 1, 1000)
DIAMETER = Limit("A wire's diameter", 0.005, 30, "mm")
DIAMETER_INCREASE = Limit("The increase in diameter", 0.0001, 3, "mm")
TWIST_FORCE = Limit("The twisting force", 0, 1000, "N")
TWISTS = Limit("The number of twists", 0, 200)
PROOF_VOLTAGE = Limit("A proof voltage", 10, 30_000, "V")
SERVICE_TEMPERATURE = Limit("A temperature", -100, 1000, "°C")
PERCENTILE = Limit("A percentile", 0.01, 99.99, "%")
READING = Limit("A measured value", -1e20, 1e20)
READING_HOURS = Limit("An ageing time", 0, 1_000_000, "h")
END_POINT_PERCENT = Limit("An end point", 0.01, 100_000, "%")
THICKNESS = Limit("A thickness", 0.0001, 1000, "mm")
GROUP_SIZE = Limit("The number of specimens in a group", 1, 50)
HALVING_INTERVAL = Limit("A halving interval", 1, 100, "K")
ENTRY_NUMBER = Limit("A measurement's number", 0, 1000)
PLANNED_HIC = Limit("An expected halving interval", 5, 20, "K")
VOLTAGE = Limit("A voltage or field", 0.0001, 10_000, "kV or kV/mm")
EXPONENT = Limit("The voltage endurance coefficient", 0.1, 100)
FREQUENCY = Limit("A frequency", 0.01, 1_000_000, "Hz")
MEASURED_VOLTAGE = Limit("A measured voltage or field", 0, 10_000, "kV or kV/mm")
VOLTAGE_RATIO = Limit("A ratio of two levels", 1.01, 10)
SERVICE_MULTIPLE = Limit("A multiple of the service voltage", 1, 100)
LEVELS = Limit("The number of levels", 3, 12)
EXTRAPOLATION = Limit("An extrapolation limit", 0, 90, "%")
SLOPE = Limit("A slope", 100, 200_000, "K")
REQUALIFICATION_YEARS = Limit("The years between qualifications", 1, 50)
ACCEPTANCE = Limit("An acceptance limit", 0, 30, "K")
