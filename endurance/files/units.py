"""The units that a header or a cell may carry, and their conversion to °C, hours, kV and Hz."""

import re
import unicodedata

TEMPERATURE = {"°C": "c celsius degc centigrade", "°F": "f fahrenheit degf", "K": "k kelvin"}
TIME = {
    "h": "h hr hrs hour hours std stunde stunden heure heures",
    "min": "min mins minute minutes minuten",
    "s": "s sec secs second seconds sekunden secondes",
    "d": "d day days tag tage j jour jours",
    "weeks": "w wk wks week weeks woche wochen semaine semaines",
    "ms": "ms millisecond milliseconds",
    "kh": "kh",
    "months": "month months monat monate mois",
    "years": "y yr yrs year years jahre ans annees",
}
VOLTAGE = {"kV": "kv kilovolt kilovolts", "V": "v volt volts", "kV/mm": "kvmm", "V/mm": "vmm"}
FREQUENCY = {"Hz": "hz hertz", "kHz": "khz"}

_FACTORS = {
    "kHz": 1000,
    "min": 1 / 60,
    "s": 1 / 3600,
    "d": 24,
    "weeks": 168,
    "ms": 1 / 3_600_000,
    "kh": 1000,
    "months": 730.5,
    "years": 8766,
    "V": 1e-3,
    "V/mm": 1e-3,
}
_GLUED = re.compile(r"\b(temp|temperature|time|voltage)(c|f|k|h|hrs|hours|min|days|kv|v)\b")


def words(text: str) -> list[str]:
    """Split text into lower-case words without accents; "TempC" and "Temp (°C)" give temp, c."""
    # The degree sign as its look-alikes, and as other code pages leave it.
    text = re.sub(r"(Â?[°º˚ø¡]|\bdeg(rees?)?\.? ?)(?= ?[CFcf]\b)", " ", text)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    plain = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    ).lower()
    plain = re.sub(r"(k?v)[ _]?(/|per|_)[ _]?mm", r" \1mm ", plain).replace("_", " ")
    return re.findall(r"[^\W\d]+|\d+|%", _GLUED.sub(r"\1 \2", plain))


def unit_among(found: list[str], units: dict[str, str]) -> str | None:
    """Return the unit that the words name. The longest spelling wins, so "hour(s)" is hours."""
    spelled = [
        (word, unit) for word in found for unit, names in units.items() if word in names.split()
    ]
    return max(spelled, key=lambda each: len(each[0]))[1] if spelled else None


def converted(value: float, unit: str | None) -> float:
    """Convert a value from its unit to °C, hours, kV, kV/mm or Hz.

        °C = (°F − 32) / 1.8 = K − 273.15

    A year is 365.25 days, and a month a twelfth of that. A value without a unit is left as it is.
    """
    if unit == "°F":
        return round((value - 32) / 1.8, 6)
    if unit == "K":
        return round(value - 273.15, 6)
    return float(f"{value * _FACTORS[unit]:.13g}") if unit in _FACTORS else value
