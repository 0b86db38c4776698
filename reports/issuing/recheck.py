"""Calculating an issued report's result again, from the data that is kept with it."""

import json
from collections.abc import Iterator

from endurance import DataError, compare_voltage, relative_index
from endurance.documents import Document
from endurance.files import read_content
from endurance.files.evaluate import FileOptions, evaluate_data
from endurance.files.options import ReadOptions
from endurance.validation import agree, flattened

_REPORTED_FIGURES = (
    "status",
    "ti",
    "ti_lower",
    "hic",
    "a",
    "b",
    "rte",
    "rti",
    "correlation_time_h",
    "accepted",
    "statistics.statement",
    "statistics.tc",
    "power_law.k",
    "power_law.log10_a",
    "threshold_law.k",
    "exponential_law.n",
    "likelihood.lognormal.slope",
    "likelihood.weibull.slope",
)


def reported_figures(data: Document) -> Document:
    """Calculate the reported figures from a report's data, with this version of the program."""
    documents = []
    for study in data["studies"]:
        observations = read_content(json.dumps(study).encode(), ReadOptions())
        documents.append(evaluate_data(observations, FileOptions()).as_document())
    names = ("candidate", "reference") if data["comparison"] else ("study",)
    by_name = dict(zip(names, documents, strict=False))
    if comparison := data["comparison"]:
        compared = (
            relative_index(*documents, **comparison)
            if comparison["reference_ti"]
            else compare_voltage(*documents)
        )
        by_name["comparison"] = compared.as_document()
    return {
        f"{name}: {path}": value
        for name, document in by_name.items()
        for path, value in flattened(document)
        if path in _REPORTED_FIGURES
        or path.endswith((".time_to_failure_h", ".mean_voltage", ".ratio"))
    }


def differences(data: Document) -> Iterator[str]:
    try:
        current = reported_figures(data)
    except DataError as error:
        yield f"Its data is now refused: {error}"
        return
    for name, issued in data["figures"].items():
        if not agree(issued, current.get(name)):
            yield f"{name} was {_text(issued)}, and is now {_text(current.get(name))}"


def _text(figure: object) -> str:
    match figure:
        case None:
            return "not given"
        case bool():
            return "yes" if figure else "no"
        case float():
            return f"{figure:.7g}"
        case _:
            return str(figure)
