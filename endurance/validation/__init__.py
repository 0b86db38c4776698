"""Reference cases, to run on an installation.

No expected value is a published figure. `tests/oracle` calculates each from its case's input with
none of this package's code, but by the same formulas.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from endurance.changes.line import single_point
from endurance.documents import Document, as_document
from endurance.errors import DataError
from endurance.files.evaluate import FileOptions, evaluate_file

CASES_FOLDER = Path(__file__).with_name("cases")
TOLERANCE = 1e-6

SIMULATED = (
    "Simulated data. A second calculation, which shares the formulas but no code with this "
    "program, gives the expected values (tests/oracle in the source)."
)
RECALLED = (
    "The variance analysis is in the manner of IEC 60216-3: its formulas are recalled, and not "
    "checked against that text."
)
BY_FORMULA = "Made-up lives, with the formulas of IEC 61858-2, 9.2 worked out step by step."

SINGLE_POINT_INPUT = {
    "slope_k": 12_000,
    "reference_index_c": 155,
    "ageing_temperature_c": 200,
    "reference_life_h": 1500,
    "candidate_life_h": 750,
}
# 12 000/428.15 = 28.027560 and 12 000/473.15 = 25.361936; e to their difference is 14.376920.
SINGLE_POINT_EXPECTED = {
    "correlation_time_h": 1500 * 14.376920,
    "rte": 12_000 / (28.027560 + 0.693147) - 273.15,
}


@dataclass(frozen=True, kw_only=True)
class Check:
    """One expected value of a case, beside the value that this installation obtains."""

    name: str
    expected: Any
    obtained: Any
    agrees: bool


@dataclass(frozen=True, kw_only=True)
class CaseResult:
    """The checks of one reference case, and a statement of where its expected values come from."""

    name: str
    origin: str
    checks: tuple[Check, ...]


def run_cases() -> list[CaseResult]:
    """Evaluate every reference case, and compare each result with its expected value."""
    return [*map(_run, sorted(CASES_FOLDER.glob("*.json"))), _single_point()]


def flattened(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each figure or word in a document, with a path such as `sets.0.failed`."""
    if not isinstance(value, dict | list):
        yield path, value
        return
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        yield from flattened(each, f"{path}.{key}".lstrip("."))


def agree(expected: Any, obtained: Any) -> bool:
    """Return whether two values are equal, or for an expected float, within 1 part in 10⁶."""
    if isinstance(expected, float) and isinstance(obtained, int | float):
        return math.isclose(expected, obtained, rel_tol=TOLERANCE, abs_tol=1e-12)
    return bool(expected == obtained)


def _run(path: Path) -> CaseResult:
    case = json.loads(path.read_text(encoding="utf-8"))
    flags = case["arguments"][::2]
    values = case["arguments"][1::2]
    options: dict[str, Any] = {
        flag[2:].replace("-", "_"): value for flag, value in zip(flags, values, strict=True)
    }
    options |= {name: float(options[name]) for name in options.keys() & {"exponent", "index_hours"}}
    expected = case["expected"]
    origin = f"{SIMULATED} {RECALLED}" if "statistics" in expected else SIMULATED
    try:
        result = evaluate_file(path.with_suffix(".csv"), FileOptions(**options)).as_document()
    except DataError as error:
        return _compared(path.stem, origin, {"problem": None}, {"problem": str(error)})
    errors = sorted({each["code"] for each in result["findings"] if each["severity"] == "error"})
    if "error_codes" in expected:
        expected["error_codes"] = ", ".join(expected["error_codes"]) or "none"
    return _compared(
        path.stem, origin, expected, result | {"error_codes": ", ".join(errors) or "none"}
    )


def _single_point() -> CaseResult:
    result = as_document(single_point(**SINGLE_POINT_INPUT))
    return _compared("single-point", BY_FORMULA, SINGLE_POINT_EXPECTED, result)


def _compared(name: str, origin: str, expected: Document, result: Document) -> CaseResult:
    obtained = dict(flattened(result))
    checks = tuple(
        Check(
            name=path,
            expected=value,
            obtained=obtained.get(path),
            agrees=path in obtained and agree(value, obtained[path]),
        )
        for path, value in flattened(expected)
    )
    return CaseResult(name=name, origin=origin, checks=checks)
