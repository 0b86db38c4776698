"""What a column, a row or a title of a data file can hold."""

from enum import StrEnum

from endurance.errors import DataError
from endurance.files import units


class Role(StrEnum):
    """The roles that a user can give. `LABELS` says what each means."""

    TEMPERATURE = "temperature"
    TIME = "time"
    CENSORED_TIME = "censored_time"
    LOWER_TIME = "passed_h"
    UPPER_TIME = "failed_by_h"
    METER_START = "meter_start"
    STATUS = "status"
    WITHDRAWN = "withdrawn"
    COUNT = "count"
    SPECIMENS = "specimens"
    CYCLE = "cycle"
    CYCLE_LENGTH = "cycle_length"
    FAILED = "failed"
    TOTAL_FAILED = "total_failed"
    FAILED_POSITIONS = "failed_positions"
    REMAINING = "remaining"
    MARK = "mark"
    VALUE = "value"
    SPECIMEN = "specimen"
    SET = "set"
    VOLTAGE = "voltage"
    STEP = "step"
    FREQUENCY = "frequency"
    LOCATION = "location"
    STRESS = "stress"
    DATE = "date"
    CLOCK = "clock"
    DATE_IN = "date_in"
    CLOCK_IN = "clock_in"
    DATE_PART = "date_part"
    AM_PM = "am_pm"
    OFFSET = "offset"
    QUALITY = "quality"
    ELAPSED = "elapsed"
    CHANNEL = "channel"
    UNIT = "unit"
    NOTE = "note"
    IGNORE = "ignore"
    HEADER = "header"
    TITLE = "title"
    DATA = "data"


LABELS: dict[str, str] = {
    Role.TEMPERATURE: "Temperature",
    Role.TIME: "Time",
    Role.CENSORED_TIME: "Time of survivors",
    Role.LOWER_TIME: "Time when last intact",
    Role.UPPER_TIME: "Time when found failed",
    Role.METER_START: "Hour meter at the start",
    Role.STATUS: "Failed or not",
    Role.WITHDRAWN: "Withdrawn or not",
    Role.COUNT: "Count of specimens",
    Role.SPECIMENS: "Size of the set",
    Role.CYCLE: "Cycle number",
    Role.CYCLE_LENGTH: "Cycle length",
    Role.FAILED: "Failures in the cycle",
    Role.TOTAL_FAILED: "Failures so far",
    Role.FAILED_POSITIONS: "Failed positions",
    Role.REMAINING: "Survivors after the cycle",
    Role.MARK: "Pass and fail marks",
    Role.VALUE: "Measured value",
    Role.SPECIMEN: "Specimen",
    Role.SET: "Set",
    Role.VOLTAGE: "Voltage",
    Role.STEP: "Time at the step",
    Role.FREQUENCY: "Frequency",
    Role.LOCATION: "Place of failure",
    Role.STRESS: "A second stress",
    Role.DATE: "Date",
    Role.CLOCK: "Time of day",
    Role.DATE_IN: "Date in",
    Role.CLOCK_IN: "Time of day in",
    Role.DATE_PART: "Part of the date",
    Role.AM_PM: "AM or PM",
    Role.OFFSET: "Time zone",
    Role.QUALITY: "Quality of the reading",
    Role.ELAPSED: "Time since the start",
    Role.CHANNEL: "Name of the channel",
    Role.UNIT: "Unit of the temperature",
    Role.NOTE: "Note",
    Role.IGNORE: "Not used",
    Role.HEADER: "Header",
    Role.TITLE: "Title",
    Role.DATA: "Data",
}

ROW_ONLY = (Role.HEADER, Role.TITLE, Role.DATA)
LOG_ONLY = (
    *(Role.DATE_PART, Role.AM_PM, Role.OFFSET, Role.ELAPSED),
    *(Role.CHANNEL, Role.UNIT, Role.QUALITY),
)
TIMES = (Role.TIME, Role.CENSORED_TIME, Role.LOWER_TIME, Role.UPPER_TIME)
DURATIONS = (*TIMES, Role.METER_START, Role.CYCLE_LENGTH, Role.STEP)
FAILURE_COUNTS = (Role.FAILED, Role.TOTAL_FAILED, Role.FAILED_POSITIONS, Role.REMAINING)

UNITS: dict[str, tuple[str, ...]] = {
    Role.TEMPERATURE: (*units.TEMPERATURE, *units.TENTHS),
    "test_temperature_c": units.TEMPERATURE,
    **dict.fromkeys([*DURATIONS, Role.ELAPSED], units.TIME),
    Role.TIME: (*units.TIME, *units.SCALED_TIME, *units.LOG_TIME),
    Role.DATE_PART: units.DATE_PARTS,
    Role.VOLTAGE: units.VOLTAGE,
    Role.FREQUENCY: units.FREQUENCY,
}

SETTINGS = (
    *("kind", "estimator", "regression", "index_h", "thermal_class", "end_point", "curve"),
    *("law", "threshold_voltage", "exponent", "service_frequency_hz", "intended_life_h"),
    *("extrapolation_percent", "slope_k", "index_c", "life_at_index_h", "limit_k"),
    *("standard_profile", "exported_deviations"),
)
DETAILS = (
    *("failed_positions", "withdrawn_positions", "room_temperature_c", "oven_temperature_c"),
    *("excluded", "added_later", "withdrawn", "withdrawal_reason", "chosen", "running"),
    *("next_cycle_h", "test_temperature_c", "passed_h", "failed_by_h"),
)
"""The further columns of an exported study, besides its settings. Each name is its own role."""


def label_of(role: str | None, unit: str | None = None) -> str:
    """Return a role and its unit as a page names them, such as "Time, d"."""
    label = LABELS.get(role or Role.IGNORE) or str(role).replace("_", " ").capitalize()
    return f"{label}, {unit}" if unit else label


def parse_role(choice: str) -> tuple[str, str | None]:
    """Return the role and the unit, if it has one, of a choice such as "time:min"."""
    role, _, spelled = choice.partition(":")
    if role not in (*Role, *SETTINGS, *DETAILS):
        raise DataError(f"“{role[:20]}” is no role. They are: {', '.join(Role)}.")
    known = UNITS.get(role, ())
    unit = units.unit_alone(spelled, known) or units.unit_in(spelled, known)
    if spelled and unit is None:
        raise DataError(
            f"“{spelled[:20]}” is no unit of {role}. They are: {', '.join(known) or 'none'}."
        )
    return role, unit
