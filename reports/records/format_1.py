"""The `about` object of a JSON export, in the words of format 1.

Programs read its keys, and reports issued by 0.1.0 are compared by its values. So nothing here
follows the wording of pages, and nothing here may be reworded.
"""

from ageing.studies.models import Study
from endurance.voltage.settings import voltage_text
from endurance.wording import hours, number
from specimens.models import WireBatch

_CONDUCTORS = {
    "copper": "Copper",
    "aluminium": "Aluminium",
    "copper-clad-aluminium": "Copper-clad aluminium",
    "nickel-plated-copper": "Nickel-plated copper",
    "silver-plated-copper": "Silver-plated copper",
    "other": "Other (see notes)",
}
_SHAPES = {"round": "", "rectangular": "Rectangular", "tape-wrapped": "Tape-wrapped"}
_CRITERIA = {
    "breakdown": "Breakdown at the test voltage",
    "overvoltage": "Breakdown at a periodic overvoltage",
    "diagnostic": "A diagnostic level is reached",
}


def about(study: Study) -> dict[str, str]:
    item = study.item
    found = {
        "Study": study.title,
        "Batch": item.code,
        "Maker": item.maker,
        "Customer": item.customer,
    }
    found |= _wire(item) if isinstance(item, WireBatch) else {"Material": item.description}
    if "criterion" in study.method.fields:
        found |= _voltage_test(study)
    elif study.material_id:
        found |= _test(study)
    found |= {
        "Sold as class": str(item.thermal_class or ""),
        "Notes on the batch": item.notes,
        "Notes on the study": study.notes,
    }
    return {key: value for key, value in found.items() if value}


def _wire(batch: WireBatch) -> dict[str, str]:
    unstated = "not stated" if batch.varnish or batch.varnishing_process else "none"
    return {
        "Enamel": batch.enamel,
        "Grade": batch.grade,
        "Conductor": _CONDUCTORS.get(batch.conductor, batch.conductor),
        "Shape": _SHAPES.get(batch.shape, batch.shape),
        "Nominal diameter": _millimetres(batch.nominal_diameter_mm),
        "Increase in diameter": _millimetres(batch.diameter_increase_mm),
        "Varnish": batch.varnish or unstated,
        "Varnishing process": batch.varnishing_process or unstated,
    }


def _test(study: Study) -> dict[str, str]:
    name = study.property_name[:1].upper() + study.property_name[1:]
    if study.end_point.endswith("%"):
        end_point = f"{study.end_point[:-1].strip()} % of the initial value"
    else:
        end_point = f"{study.end_point} {'per cent' if study.unit == '%' else study.unit}".strip()
    return {
        "Thickness": _millimetres(study.thickness_mm) if study.thickness_mm else "not stated",
        "Property": ", ".join(filter(None, [name, study.unit])),
        "Test method": study.test_method or "not stated",
        "End point": end_point,
        "Ageing environment": study.environment or "laboratory air",
    }


def _voltage_test(study: Study) -> dict[str, str]:
    found = {"End-point criterion": _CRITERIA.get(study.criterion, study.criterion), **_test(study)}
    if study.service_voltage:
        found["Service voltage"] = voltage_text(study.service_voltage, study.voltage_unit)
    if study.intended_life_h:
        found["Intended life"] = hours(study.intended_life_h)
    return found


def _millimetres(length_mm: float) -> str:
    return f"{number(length_mm, 5)} mm"
