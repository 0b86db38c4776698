"""Calculating an issued report's result again, from the data that is kept with it."""

import json
from collections.abc import Iterator

from endurance import DataError, compare_voltage, relative_index
from endurance.documents import Document
from endurance.files import read_content
from endurance.files.evaluate import FileOptions, evaluate_data
from endurance.files.options import ReadOptions
from endurance.validation import agree, flattened

_REPORTED = (
    *("status", "ti", "hic", "a", "b", "rte", "rti", "correlation_time_h", "accepted"),
    *("statistics.statement", "statistics.tc", "power_law.k", "power_law.log10_a"),
    *(
        "threshold_law.k",
        "exponential_law.n",
        "likelihood.lognormal.slope",
        "likelihood.weibull.slope",
    ),
)


def figures_of(data: Document) -> Document:
    """The reported figures, by today's code."""
    documents = [
        evaluate_data(
            read_content(json.dumps(each).encode(), ReadOptions()), FileOptions()
        ).as_document()
        for each in data["studies"]
    ]
    named = dict(
        zip(
            ("candidate", "reference") if data["comparison"] else ("study",),
            documents,
            strict=False,
        )
    )
    if pair := data["comparison"]:
        compared = (
            relative_index(*documents, **pair)
            if pair["reference_ti"]
            else compare_voltage(*documents)
        )
        named["comparison"] = compared.as_document()
    return {
        f"{name}: {path}": value
        for name, document in named.items()
        for path, value in flattened(document)
        if path in _REPORTED or path.endswith((".time_to_failure_h", ".mean_voltage", ".ratio"))
    }


def differences(data: Document) -> Iterator[str]:
    try:
        today = figures_of(data)
    except DataError as error:
        yield f"Its data is now refused: {error}"
        return
    for name, issued in data["figures"].items():
        if not agree(issued, today.get(name)):
            yield f"{name} was {issued}, and is now {today.get(name)}"
