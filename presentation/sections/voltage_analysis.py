"""A voltage study's laws, fits and frequencies, and what is read from its line."""

from collections.abc import Iterator

from endurance.documents import Document
from endurance.likelihood.distributions import Distribution
from endurance.voltage.life import LinePoint, VoltageLives
from endurance.voltage.settings import Law, voltage_text
from endurance.wording import number, rough_hours
from presentation import blocks
from presentation.blocks import Block, Section
from presentation.charts.voltage import frequency_chart, voltage_probability_chart
from presentation.sections.voltage import law_text

_HOLDS = {True: "holds", False: "fails", None: "too few failures"}


def analysis_sections(document: Document) -> Iterator[Section]:
    if not document["levels"]:
        return
    laws = [(law.formula, law_text(document, law)) for law in Law]
    straighter = [
        blocks.text(f"The levels lie straighter on {paper} paper.")
        for paper in [document["straighter"]]
        if paper
    ]
    yield Section("The three laws", [blocks.facts(laws), *straighter])
    yield Section("Lognormal and Weibull fits", list(_fits(document)))
    if len(document["frequencies"]) > 1:
        yield Section("Frequencies", list(_frequencies(document)))


def _fits(document: Document) -> Iterator[Block]:
    fits = {each: document["likelihood"][each] for each in Distribution}
    for reason in dict.fromkeys(fit["reason"] for fit in fits.values() if fit["reason"]):
        yield blocks.text(reason)
    if not (made := {each: fit for each, fit in fits.items() if not fit["reason"]}):
        return
    slope = (
        f"Fall of ln h for 1 {document['settings']['unit']}"
        if document["settings"]["law"] == Law.EXPONENTIAL
        else "Exponent k"
    )
    rows = [
        [
            each.label,
            _fall(fit["slope"]),
            f"{_fall(fit['slope_upper'])} to {_fall(fit['slope_lower'])}",
            f"{fit['sigma']:.4f}"
            + f" (shape {1 / fit['sigma']:.2f})" * (each is Distribution.WEIBULL),
            f"{fit['log_likelihood']:.3f}",
        ]
        for each, fit in made.items()
    ]
    yield blocks.table(
        ["Fit", slope, "90 % limits", "Sigma", "Log-likelihood"], rows, figures=range(1, 5)
    )
    yield blocks.text("They use every specimen, survivors too, with the study's law.", minor=True)
    yield blocks.graphs(*(voltage_probability_chart(document, each) for each in made))


def _fall(slope: float | None) -> str:
    return "no limit" if slope is None else f"{-slope:.4g}"


def _frequencies(document: Document) -> Iterator[Block]:
    charts = [frequency_chart(document, each) for each in document["frequencies"]]
    yield from (blocks.graphs(*charts[n : n + 2]) for n in range(0, len(charts), 2))
    yield blocks.facts(
        [
            (f"At {number(each['frequency_hz'])} Hz", law_text(document | each, Law.POWER))
            for each in document["frequencies"]
        ]
    )
    rows = [
        [
            voltage_text(each["voltage"], document["settings"]["unit"]),
            f"{number(each['higher_hz'])} Hz / {number(each['lower_hz'])} Hz = "
            f"{each['higher_hz'] / each['lower_hz']:.3g}",
            "–"
            if each["holds"] is None
            else "{life_ratio:.3g} ({life_ratio_lower:.3g} to {life_ratio_upper:.3g})".format(
                **each
            ),
            _HOLDS[each["holds"]],
        ]
        for each in document["equivalences"]
    ]
    if rows:
        yield blocks.table(
            ["At", "Ratio of frequencies", "Ratio of lives (99 % limits)", "Equivalence"], rows
        )


def voltage_life_section(lives: VoltageLives, unit: str) -> Section:
    def worded(value: float | None) -> str:
        if value is None:
            return "no limit"
        return rough_hours(value) if lives.voltage else voltage_text(float(f"{value:.3g}"), unit)

    def text(point: LinePoint, *, bounded: bool = True) -> str:
        bounds = f" ({worded(point.lower)} to {worded(point.upper)})" * bounded
        return worded(point.life_h if lives.voltage else point.voltage) + bounds

    share = f"{number(lives.percentile)} % failed"
    points = {
        "The study's law": lives.law,
        f"Lognormal, {share}": lives.lognormal,
        f"Weibull, {share}": lives.weibull,
    }
    rows = [
        (name, text(p, bounded=p is not lives.law)) for name, p in points.items() if not p.reason
    ]
    reasons = dict.fromkeys(point.reason for point in points.values() if point.reason)
    caution = blocks.text(
        "Limits are at 90 %. " * (len(rows) > 1) + "It is no service life.", minor=True
    )
    return Section(
        f"Life at {voltage_text(lives.voltage, unit)}"
        if lives.voltage
        else f"Voltage for {number(lives.life_h or 0, 4)} h",
        [*([blocks.facts(rows), caution] if rows else []), *map(blocks.text, reasons)],
    )
