"""An evaluation in words and table rows, the same on a page, in a terminal and in a PDF."""

from dataclasses import dataclass
from typing import Any, Self

from endurance import Curve, Estimator, Kind, Regression, Status, Verdict
from endurance.documents import Document
from endurance.standards import INDEX_H
from endurance.wording import celsius, count, figure, hours, number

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
    unfavourable: bool = False
    """A sound result that says no."""

    @classmethod
    def of(
        cls,
        status: Status,
        statement: str,
        explanation: str,
        *,
        word: str = "",
        unfavourable: bool = False,
    ) -> Self:
        return cls(
            status=status,
            word=word or status.label.capitalize(),
            statement=statement,
            short=statement,
            explanation=explanation,
            unfavourable=unfavourable,
        )

    @property
    def look(self) -> str:
        return Status.NOT_VALID if self.unfavourable else self.status


def headline(document: Document) -> Headline:
    status, ti = Status(document["status"]), document["ti"]
    value = "" if ti is None else f"{ti:.1f}"
    if status is Status.VALID:
        word, statement, short, explanation = _valid(document, value)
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


def _valid(document: Document, value: str) -> tuple[str, str, str, str]:
    """A wire's TI is its line's. A material's is the one that its statistics allow."""
    found, sound = (
        document["statistics"],
        "Every set has its time to failure, and no rule is broken.",
    )
    if document["kind"] == Kind.WIRE:
        other_time = document["index_h"] != INDEX_H
        statement = f"TI {value}" + other_time * f" at {hours(document['index_h'])}"
        return "Valid", statement, statement, sound
    if found["verdict"] == Verdict.CONFIRMED:
        return "Valid", found["statement"], f"TI {value}", f"{sound} The statistics confirm it."
    if found["verdict"] == Verdict.ADJUSTED:
        lowered = f"{sound} For its scatter, the index is lowered from the line's {value}."
        return "Valid, adjusted", found["statement"], f"{value} (before adjustment)", lowered
    why = "The statistics do not confirm it" if found["checks"] else "No statistics can be made"
    graphical = f"{sound} {why}, so it is only a graphical index."
    return "Valid as TIg only", found["statement"] or f"TIg {value}", f"TIg {value}", graphical


def finished_sets(document: Document) -> int:
    return sum(each["time_to_failure_h"] is not None for each in document["sets"])


def degrees(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f} °C"


def equation(document: Document) -> str:
    if document["b"] is None:
        return "none"
    sign = "−" if document["b"] < 0 else "+"
    return f"log10 h = {document['a']:.4f} {sign} {abs(document['b']):.1f} / (°C + 273)".replace(
        "-", "−"
    )


def calculation_facts(document: Document) -> Facts:
    return [*_line_facts(document), *_method_facts(document), *_cross_check_facts(document)]


def _line_facts(document: Document) -> Facts:
    if document["b"] is None:
        return []
    r = document["r"]
    return [
        ("Halving interval, HIC", degrees(document["hic"])),
        ("Temperature at 2000 h", degrees(document["temperature_at_2000_h"])),
        ("Correlation, r", "needs three different points" if r is None else f"{r:.4f}"),
        ("Line", equation(document)),
    ]


def _method_facts(document: Document) -> Facts:
    ageing, way = document["ageing"], Estimator(document["estimator"]).label
    facts = [
        (
            "Time to failure",
            f"from {Curve(ageing['curve']).label}" if ageing and ageing["curve"] else way,
        )
    ]
    if document["kind"] == Kind.WIRE:
        facts.append(("Regression", Regression(document["regression"]).label))
    elif document["statistics"]["checks"]:
        facts.append(("Regression", "through the variance analysis's mean of each set"))
    for label, key in (("Initial value", "initial_value"), ("End point", "end_point_value")):
        if ageing:
            facts.append((label, "not known" if ageing[key] is None else figure(ageing[key])))
    return facts


def _cross_check_facts(document: Document) -> Facts:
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


def set_table(document: Document) -> tuple[list[str], list[list[str]]]:
    destructive = document["kind"] == Kind.DESTRUCTIVE
    columns = ["Temperature", "Specimens", "Failed", "Time to failure", "Cycles to failure"]
    if destructive:
        columns = ["Temperature", "Values", "Past end point", "Time to failure"]
    rows = [
        [
            celsius(result["temperature_c"]),
            str(result["specimens"]),
            str(result["failed"]),
            time_to_failure(result),
            cycles_to_failure(result),
        ][: len(columns)]
        for result in document["sets"]
    ]
    return columns, rows


def time_to_failure(result: dict[str, Any]) -> str:
    if result["time_to_failure_h"] is not None:
        return hours(result["time_to_failure_h"])
    return f"≥ {hours(result['time_at_least_h'])}" if result["time_at_least_h"] else "–"


def cycles_to_failure(result: dict[str, Any]) -> str:
    if result["cycles_to_failure"] is not None:
        return number(result["cycles_to_failure"])
    started = result["cycles_run"] and result["cycles_at_least"]
    return f"≥ {number(result['cycles_at_least'])}" if started else "–"
