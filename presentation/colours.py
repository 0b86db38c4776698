"""The graphs' share of the palette in static/css/base.css."""

from endurance import Status

INK = "#1b2733"
MUTED = "#566573"
FAINT = "#8a99a8"
GRID = "#e6eaee"
ACCENT = "#0b5c8a"
BAND = "rgba(28, 107, 63, 0.1)"
GOOD = "#1c6b3f"
FORECAST = "#5b3f99"
ERROR = "#b3261e"

BY_STATUS = {Status.VALID: ACCENT, Status.INCOMPLETE: MUTED, Status.NOT_VALID: ERROR}
COOL_TO_HOT = ["#0b5c8a", "#2a9d8f", "#b07d12", "#c8531f", "#8c2458", "#4a3f8f"]
