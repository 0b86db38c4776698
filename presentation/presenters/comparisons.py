"""Presenters of two studies compared, and of several on one graph."""

from collections.abc import Sequence
from dataclasses import dataclass

from endurance import Evaluation, VoltageEvaluation
from endurance.material.relative import RelativeIndex
from endurance.voltage.compare import VoltageComparison
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.lines import overlay_chart
from presentation.presenters import present
from presentation.sections.calculation import equation
from presentation.sections.comparison import rti_headline, rti_sections
from presentation.sections.voltage_comparison import ratio_headline, ratio_sections
from presentation.summary import Headline, degrees


@dataclass(frozen=True)
class RtiPresenter:
    result: RelativeIndex
    candidate: Evaluation
    reference: Evaluation

    subtitle = "Relative temperature index, calculated by IEC 216-1:1987 (IEC 60216-1)"

    def headline(self) -> Headline:
        return rti_headline(self.result)

    def sections(self) -> list[Section]:
        return list(rti_sections(self.result, self.candidate, self.reference))


@dataclass(frozen=True)
class LifeRatioPresenter:
    result: VoltageComparison
    candidate: VoltageEvaluation
    reference: VoltageEvaluation

    subtitle = "Comparison of voltage endurance, calculated by IEC 727-1:1982 (IEC 60727-1)"

    def headline(self) -> Headline:
        return ratio_headline(self.result)

    def sections(self) -> list[Section]:
        return list(ratio_sections(self.result, self.candidate, self.reference))


ComparisonPresenter = RtiPresenter | LifeRatioPresenter
"""The presenter of a comparison. Its first section is the graph, and its last the findings."""


def overlay_sections(studies: Sequence[tuple[str, Evaluation]]) -> list[Section]:
    chart = overlay_chart(studies)
    rows = [
        [name, present(evaluation).headline().short, degrees(evaluation.hic), equation(evaluation)]
        for name, evaluation in studies
    ]
    return [
        Section(chart.title, [blocks.graphs(chart)]),
        Section("Arrhenius lines", [blocks.table(["Study", "Index", "HIC", "Equation"], rows)]),
    ]
