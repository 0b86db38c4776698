"""What a column holds, by its header in English, French or German."""

import re
from dataclasses import dataclass
from enum import StrEnum

from endurance.errors import DataError
from endurance.files import units
from endurance.files.sheets import Cell, column_letter


class Role(StrEnum):
    """What a column of a data file holds."""

    TEMPERATURE = "temperature"
    TIME = "time"
    STATUS = "status"
    COUNT = "count"
    CYCLE = "cycle"
    FAILED = "failed"
    VALUE = "value"
    SPECIMEN = "specimen"
    SET = "set"
    VOLTAGE = "voltage"
    STEP = "step"
    FREQUENCY = "frequency"
    LOCATION = "location"
    DATE = "date"
    NOTE = "note"
    IGNORE = "ignore"


UNITS: dict[str, dict[str, str]] = {
    Role.TEMPERATURE: units.TEMPERATURE,
    Role.TIME: units.TIME,
    Role.STEP: units.TIME,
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
    "failed_positions",
    "withdrawn_positions",
    "room_temperature_c",
    "oven_temperature_c",
    "excluded",
    "added_later",
    "withdrawn",
    "withdrawal_reason",
    "chosen",
    "running",
    "next_cycle_h",
    "test_temperature_c",
    "passed_h",
    "failed_by_h",
)
"""The further columns of an exported study, besides its settings. Each name is its own role."""

_COUNTS = "specimens samples count quantity qty frequency freq anzahl proben nombre eprouvettes n"
# The first entry with a word in the header decides.
_WORDS = (
    (
        Role.NOTE,
        "note notes remark remarks comment comments bemerkung bemerkungen kommentar remarque "
        "remarques commentaire",
    ),
    (Role.IGNORE, "room ambient raum raumtemperatur ambiante operator"),
    (Role.FREQUENCY, "hz khz hertz frequenz"),
    (Role.LOCATION, "location where ort fehlerort lieu"),
    (Role.DATE, "date datum timestamp datetime zeitstempel horodatage"),
    (
        Role.TEMPERATURE,
        "temp temperature temperatur celsius fahrenheit kelvin degc degf alterungstemperatur "
        "ofentemperatur",
    ),
    (Role.STEP, "step stufe palier"),
    (
        Role.TIME,
        "time life lifetime duration ttf zeit uhrzeit dauer lebensdauer ausfallzeit "
        "alterungszeit alterungsdauer zyklusdauer temps duree vie",
    ),
    (
        Role.VALUE,
        "value values response reading result strength breakdown resistance elongation mass "
        "weight loss retention property wert messwert festigkeit zugfestigkeit valeur mesure",
    ),
    (Role.VOLTAGE, "voltage field stress spannung feldstarke tension champ kv volt volts kvmm"),
    (
        Role.TIME,
        " ".join(
            w for names in units.TIME.values() for w in names.split() if len(w) > 1 or w == "h"
        ),
    ),
    (
        Role.STATUS,
        "status state censored censor censoring cens event outcome zustand zensiert statut etat",
    ),
    (Role.FAILED, "failed failures fails failure ausgefallen ausfalle defaillances defaillants"),
    (Role.CYCLE, "cycle zyklus"),
    (Role.COUNT, _COUNTS),
    (Role.SPECIMEN, "specimen sample position pair probe prufling eprouvette echantillon"),
    (Role.SET, "set group satz gruppe groupe"),
    (Role.TEMPERATURE, "c"),
)
_LEVEL = re.compile(r"(?:[^\W\d]+[\s_=:]*)?(\d+(?:[.,]\d+)?)\D*")


@dataclass(frozen=True, kw_only=True)
class Column:
    """One column of a table, with its header and what that says. `index` counts from 0."""

    index: int
    name: str
    role: str | None
    """The column's role, or None if its header says nothing that is known."""
    unit: str | None = None
    stated: bool = False
    """True if the user gave the role, and false if it was read from the header."""

    @property
    def letter(self) -> str:
        """The column's letter, as a spreadsheet shows it."""
        return column_letter(self.index)

    @property
    def label(self) -> str:
        """The column as a message names it, such as "column B (Hours)"."""
        return f"column {self.letter} ({self.name[:40]})" if self.name else f"column {self.letter}"


def text_of(cell: Cell) -> str:
    """Return a cell as text, with up to 15 significant digits for a number."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def read_header(index: int, name: str) -> Column:
    """Return a column with the role and the unit that the words of its header suggest."""
    found = units.words(name)
    role: str | None = next(
        (role for role, known in _WORDS if set(found) & set(known.split())), None
    )
    if "_".join(found) in (*SETTINGS, *DETAILS):
        role = "_".join(found)
    elif "cycles" in found and role is Role.FAILED:
        role = None
    return Column(
        index=index, name=name, role=role, unit=units.unit_among(found, UNITS.get(role or "", {}))
    )


def stated_column(column: Column, choice: str) -> Column:
    """Return a column with the role and unit that the user chose, such as "time:min"."""
    role, _, spelled = choice.partition(":")
    if role not in list(Role):
        raise DataError(f"“{role[:20]}” is no role for a column. They are: {', '.join(Role)}.")
    known = UNITS.get(role, {})
    unit = units.unit_among(units.words(spelled or column.name), known)
    if spelled and unit is None:
        raise DataError(
            f"“{spelled[:20]}” is no unit of {role}. They are: {', '.join(known) or 'none'}."
        )
    return Column(index=column.index, name=column.name, role=Role(role), unit=unit, stated=True)


def level_in(name: str) -> tuple[Role, float, str | None] | None:
    """Return the role, value and unit in a header such as "C190" or "10 kV", if it has one."""
    if not (match := _LEVEL.fullmatch(name)):
        return None
    found = units.words(name)
    value = float(match[1].replace(",", "."))
    if unit := units.unit_among(found, units.VOLTAGE):
        return Role.VOLTAGE, value, unit
    unit = units.unit_among(found, units.TEMPERATURE)
    named = {word for word in found if not word.isdigit()} - {"t", "temp", "temperature"}
    return (Role.TEMPERATURE, value, unit) if unit or not named else None
