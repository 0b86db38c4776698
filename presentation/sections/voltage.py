"""A voltage study's result, and the times that it rests on."""

from collections.abc import Iterator

from endurance import Status
from endurance.documents import Document
from endurance.outcomes import set_results
from endurance.voltage.settings import Law, LevelEstimator, voltage_text
from endurance.wording import count, figure, number
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.voltage import voltage_chart
from presentation.summary import Facts, Headline

COMPARATIVE = "It serves to compare insulations, and gives no service life."


def voltage_headline(document: Document) -> Headline:
    status, settings = Status(document["status"]), document["settings"]
    law, sets = document[f"{settings['law']}_law"], set_results(document)
    if law["reason"]:
        statement, explanation = (
            "No life law" + " yet" * (status is Status.INCOMPLETE),
            law["reason"],
        )
    else:
        statement = (
            f"N = {law['n']:.3g} {settings['unit']}" if "n" in law else f"k = {law['k']:.2f}"
        )
        finished = sum(bool(each["time_to_failure_h"]) for each in sets)
        errors = sum(each["severity"] == "error" for each in document["findings"])
        confirmed = "The groups agree with the given exponent. " * bool(document["groups"])
        statement, explanation = {
            Status.VALID: (statement, confirmed + COMPARATIVE),
            Status.NOT_VALID: (
                f"The line gives {statement}",
                f"Do not quote it: the study has {count(errors, 'error')}.",
            ),
            Status.INCOMPLETE: (
                f"Provisionally {statement}",
                f"{finished} of {len(sets)} sets are finished, and the line may still move.",
            ),
        }[status]
    return Headline.of(status, statement, explanation)


def law_text(document: Document, law: Law) -> str:
    found, unit = document[f"{law}_law"], document["settings"]["unit"]
    if found["reason"]:
        return str(found["reason"])
    parts = [f"V₀ = {voltage_text(found['v0'], unit)}"] if "v0" in found else []
    if law is Law.EXPONENTIAL:
        parts.append(f"N = {voltage_text(found['n'], unit)}")
    else:
        parts += [f"k = {found['k']:.3f}", f"log10 A = {found['log10_a']:.4f}"]
    return ", ".join(parts + ([f"r = {found['r']:.4f}"] if found["r"] else [])).replace("-", "−")


def voltage_facts(document: Document) -> Facts:
    settings, hz = document["settings"], document["reference_frequency_hz"]
    law = Law(settings["law"])
    facts = [
        ("Law", law.formula),
        ("Constants", "" if document[f"{law}_law"]["reason"] else law_text(document, law)),
        ("Given exponent", settings["exponent"] and number(settings["exponent"], 4)),
        (
            "A level's time",
            "" if settings["exponent"] else LevelEstimator(settings["estimator"]).label,
        ),
        ("Straighter graph", document["straighter"]),
        ("Lives are at", hz and f"{number(hz)} Hz"),
        (
            "Extrapolation limit",
            f"{number(settings['extrapolation_percent'])} % of the voltage, the laboratory's own",
        ),
    ]
    return [(label, value) for label, value in facts if value]


def set_label(result: Document, unit: str) -> str:
    hertz = f", {number(result['frequency_hz'])} Hz" if result["frequency_hz"] else ""
    return voltage_text(result["voltage"], unit) + hertz


def voltage_sections(document: Document) -> Iterator[Section]:
    unit = document["settings"]["unit"]
    yield Section("Life against voltage, log-log", [blocks.graphs(voltage_chart(document))])
    if document["levels"]:
        semi_log = voltage_chart(document, logarithmic=False)
        yield Section("Life against voltage, semi-log", [blocks.graphs(semi_log)])
    yield sets_section(document)
    yield Section("Calculation", [blocks.facts(voltage_facts(document))])
    notes = [blocks.text(note, minor=True) for note in document["notes"]]
    yield Section("Findings", [blocks.findings(document["findings"]), *notes])
    if excluded := [
        [set_label(each, unit), each["exclusion_reason"]] for each in document["excluded_sets"]
    ]:
        yield Section("Excluded sets", [blocks.table(["Set", "Reason"], excluded)])


def sets_section(document: Document) -> Section:
    unit = document["settings"]["unit"]
    title, keys = (
        "Levels",
        {"mean_h": "Mean, h", "log_mean_h": "Log mean, h", "median_h": "Median, h"},
    )
    if document["groups"]:
        title, keys = (
            "Groups of steps",
            {
                "median_time_h": "Median time, h",
                "mean_voltage": f"Mean, {unit}",
                "voltage_sd": "Standard deviation",
                "voltage_lower": "95 % from",
                "voltage_upper": "to",
            },
        )
    rows = [
        [
            set_label(each, unit),
            f"{each['failed']} of {each['specimens']}",
            *("–" if each[key] is None else figure(each[key]) for key in keys),
        ]
        for each in set_results(document)
    ]
    columns = ["First step" if document["groups"] else "Level", "Failed", *keys.values()]
    return Section(title, [blocks.table(columns, rows, figures=range(1, len(columns)))])


def times_sections(document: Document) -> Iterator[Section]:
    unit, stepped = document["settings"]["unit"], bool(document["groups"])

    rows = [
        [
            set_label(each, unit),
            str(time["position"] or "–"),
            *[voltage_text(time["voltage"], unit)] * stepped,
            f"{'' if time['failed'] else 'over '}{figure(time['time_h'], 7)}",
            time["location"] or ("–" if time["failed"] else "has not failed"),
        ]
        for each in set_results(document)
        for time in each["times"]
    ]
    last = ["Last step", "Equivalent time there, h"] if stepped else ["Time, h"]
    columns = ["Set", "Specimen", *last, "Place of failure"]
    if rows:
        yield Section(
            "Specimens' times", [blocks.table(columns, rows, figures=range(len(columns) - 1))]
        )
