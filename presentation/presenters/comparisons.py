"""Presenters of two studies compared, and of several on one graph."""

from collections.abc import Sequence
from dataclasses import dataclass

from endurance import Evaluation, VoltageEvaluation
from endurance.material.relative import RelativeIndex, comparison_profile
from endurance.voltage.compare import VoltageComparison
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.lines import overlay_chart
from presentation.presenters import present
from presentation.sections.calculation import equation, standard_name
from presentation.sections.comparison import rti_headline, rti_sections
from presentation.sections.voltage_comparison import ratio_headline, ratio_sections
from presentation.summary import Headline, degrees, result_without


@dataclass(frozen=True)
class RtiPresenter:
    result: RelativeIndex
    candidate: Evaluation
    reference: Evaluation

    @property
    def subtitle(self) -> str:
        profile = comparison_profile(self.candidate)
        return f"Relative temperature index, calculated by {standard_name(profile)}"

    def headline(self) -> Headline:
        return rti_headline(self.result).with_deviations(self.result.deviations)

    def sections(self) -> list[Section]:
        return list(rti_sections(self.result, self.candidate, self.reference))


@dataclass(frozen=True)
class LifeRatioPresenter:
    result: VoltageComparison
    candidate: VoltageEvaluation
    reference: VoltageEvaluation

    subtitle = "Comparison of voltage endurance, calculated by IEC 727-1:1982 (IEC 60727-1)"

    def headline(self) -> Headline:
        return ratio_headline(self.result).with_deviations(self.result.deviations)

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
    sections = [
        Section(chart.title, [blocks.graphs(chart)]),
        Section("Arrhenius lines", [blocks.table(["Study", "Index", "HIC", "Equation"], rows)]),
    ]
    deviations = [
        [name, each.message, each.reason, result_without(each)]
        for name, evaluation in studies
        for each in evaluation.deviations
    ]
    if deviations:
        columns = ["Study", "Deviation", "Reason", "Without it"]
        sections.append(Section("Deviations", [blocks.table(columns, deviations)]))
    return sections
