"""An evaluation in words and table rows, the same on a page, in a terminal and in a PDF."""

from dataclasses import dataclass
from typing import Any

from endurance import Estimator, Regression, Status
from endurance.evaluation import Document
from endurance.wire.evaluate import INDEX_H
from endurance.wording import celsius, count, hours, number

Facts = list[tuple[str, str]]


@dataclass(frozen=True, kw_only=True)
class Headline:
    """The result, worded so that only a valid TI reads as one."""

    status: Status
    word: str
    statement: str
    """What stands beside the word."""
    short: str
    """What can stand alone, as on a graph."""
    explanation: str


def headline(document: Document) -> Headline:
    status, ti = Status(document["status"]), document["ti"]
    value = "" if ti is None else f"{ti:.1f}"
    if status is Status.VALID:
        other_time = document["index_h"] != INDEX_H
        word = "Valid"
        statement = short = f"TI {value}" + other_time * f" at {hours(document['index_h'])}"
        explanation = "Every set has its time to failure, and the checks found no error."
    elif status is Status.NOT_VALID:
        errors = sum(finding["severity"] == "error" for finding in document["findings"])
        word, statement, short = "Not valid", f"The line gives {value}", f"{value} (not valid)"
        explanation = f"Do not quote this as a TI: the study has {count(errors, 'error')}."
    else:
        word, statement, short = "Incomplete", f"Provisionally {value}", f"{value} (provisional)"
        explanation = (
            f"Not a TI yet: {finished_sets(document)} of {len(document['sets'])} sets have "
            "their time to failure, and the line may still move."
        )
    if ti is None:
        statement = short = "No TI yet" if status is Status.INCOMPLETE else "No TI"
        explanation = document["no_ti_reason"]
    return Headline(
        status=status, word=word, statement=statement, short=short, explanation=explanation
    )


def errors_first(document: Document) -> list[dict[str, Any]]:
    return sorted(document["findings"], key=lambda finding: finding["severity"])


def finished_sets(document: Document) -> int:
    return sum(each["time_to_failure_h"] is not None for each in document["sets"])


def line_facts(document: Document) -> Facts:
    if document["b"] is None:
        return []
    hic, at_2000_h, r = document["hic"], document["temperature_at_2000_h"], document["r"]
    sign = "−" if document["b"] < 0 else "+"
    equation = f"log10 h = {document['a']:.4f} {sign} {abs(document['b']):.1f} / (°C + 273)"
    return [
        ("Halving interval, HIC", "none" if hic is None else f"{hic:.1f} °C"),
        ("Temperature at 2000 h", "none" if at_2000_h is None else f"{at_2000_h:.1f} °C"),
        ("Correlation, r", "needs three different points" if r is None else f"{r:.4f}"),
        ("Line", equation.replace("-", "−")),
    ]


def method_facts(document: Document) -> Facts:
    return [
        ("Time to failure", Estimator(document["estimator"]).label),
        ("Regression", Regression(document["regression"]).label),
    ]


def cross_check_facts(document: Document) -> Facts:
    """The same data calculated in the ways that the study does not use."""
    facts = []
    for check in document["cross_checks"]:
        by_sets = check["regression"] == Regression.SETS
        used = check["regression"] == document["regression"] and (
            not by_sets or check["estimator"] == document["estimator"]
        )
        if check["ti"] is not None and not used:
            way = f"the {Estimator(check['estimator']).label}" if by_sets else "single specimens"
            facts.append((f"Cross-check by {way}", f"{check['ti']:.1f}"))
    return facts


SET_COLUMNS = ["Temperature", "Specimens", "Failed", "Time to failure", "Cycles to failure"]


def set_row(result: dict[str, Any]) -> list[str]:
    return [
        celsius(result["temperature_c"]),
        str(result["specimens"]),
        str(result["failed"]),
        time_to_failure(result),
        cycles_to_failure(result),
    ]


def time_to_failure(result: dict[str, Any]) -> str:
    if result["time_to_failure_h"] is not None:
        return hours(result["time_to_failure_h"])
    return f"≥ {hours(result['time_at_least_h'])}" if result["time_at_least_h"] else "–"


def cycles_to_failure(result: dict[str, Any]) -> str:
    if result["cycles_to_failure"] is not None:
        return number(result["cycles_to_failure"])
    started = result["cycles_run"] and result["cycles_at_least"]
    return f"≥ {number(result['cycles_at_least'])}" if started else "–"
