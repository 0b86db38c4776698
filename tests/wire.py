"""The usual wire, for code that runs with Django and without."""

BATCH = {
    "enamel": "Polyesterimide",
    "grade": "2",
    "conductor": "copper",
    "nominal_diameter_mm": 1.0,
    "diameter_increase_mm": 0.075,
}
