"""A family's history as its page shows it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from ageing.families.history import FamilyHistory, FamilyStudy, Standing
from core import clock
from endurance import Status, limits, plan_wire
from endurance.wording import number
from presentation import blocks
from presentation.blocks import Section
from presentation.charts.family import BatchPoint, lines_chart, slope_chart, ti_chart
from presentation.presenters import present
from presentation.sections.forecast import Outlook
from specimens.models import WireBatch

MOST_OVERLAID = 8


@dataclass(frozen=True)
class Row:
    entry: FamilyStudy

    @property
    def result(self) -> str:
        headline = present(self.entry.evaluation).headline()
        return Outlook(self.entry.evaluation).heading or headline.short

    @property
    def is_marked(self) -> bool:
        return self.entry.standing in {Standing.OUT_OF_FAMILY, Standing.HEADING_OUT}

    @property
    def why_marked(self) -> str:
        line, expected = self.entry.line, self.entry.expected
        if not (self.is_marked and expected):
            return ""
        if line and expected.ti.low <= line.ti <= expected.ti.high:
            low, high = (number(round(each, -1)) for each in expected.slope_k)
            return f"The earlier batches point to a slope of {low} to {high} K."
        return (
            f"The earlier batches point to a TI of {expected.ti.low:.1f} to {expected.ti.high:.1f}."
        )


class FamilyOverview(FamilyHistory):
    @property
    def rows(self) -> list[Row]:
        return [Row(each) for each in reversed(self.studies)]

    @property
    def counted(self) -> int:
        return sum(each.counts for each in self.studies)

    @property
    def unstudied(self) -> list[WireBatch]:
        studied = {each.study.wire_batch_id for each in self.studies}
        return [each for each in self.family.wire_batches if each.pk not in studied]

    @property
    def has_undated(self) -> bool:
        return any(each.line and not each.tested_on for each in self.studies)

    @property
    def is_overdue(self) -> bool:
        due_on = self.requalification_due_on
        return due_on is not None and due_on < clock.today()

    @property
    def warning(self) -> str:
        """A sentence on a requalification that is late, or will be."""
        due_on, start_by = self.requalification_due_on, self.start_by
        if self.is_overdue:
            return "Requalification is overdue."
        if due_on and self.under_way:
            ends_on = self.under_way.evaluation.forecast.finishes_on or due_on
            return "The running study is expected to end too late." if ends_on > due_on else ""
        if start_by and start_by < clock.today() and not self.has_unfinished:
            return "A study that starts today is likely to end too late."
        return ""

    @property
    def has_unfinished(self) -> bool:
        return any(each.evaluation.status is Status.INCOMPLETE for each in self.studies)

    @cached_property
    def start_by(self) -> date | None:
        """The last day on which the planner's programme can start, and still end in time."""
        if not (self.line and self.requalification_due_on):
            return None
        ti, hic = self.line.ti, limits.PLANNED_HIC.nearest(self.line.hic)
        plan = plan_wire(limits.TEMPERATURE_INDEX.nearest(ti), hic=hic)
        return self.requalification_due_on - timedelta(hours=plan.duration_h)

    @property
    def under_way(self) -> FamilyStudy | None:
        """The unfinished study that is expected to end first, if any has a date."""
        ends = {end: each for each in self.studies if (end := each.evaluation.forecast.finishes_on)}
        return ends[min(ends)] if ends else None

    def sections(self) -> Iterator[Section]:
        valid = [each for each in self.studies if each.line]
        if not self.line:
            return
        points = [
            BatchPoint(str(each.study.item), each.tested_on, each.line, not each.counts)
            for each in valid
            if each.line
        ]
        charts = (chart(points, self.line, self.expected) for chart in (ti_chart, slope_chart))
        yield Section("By batch", [blocks.graphs(*charts)])
        latest = [(str(each.study.item), each.evaluation) for each in valid[-MOST_OVERLAID:]]
        title = "Arrhenius lines"
        if len(valid) > len(latest):
            title += f" of the latest {len(latest)}"
        yield Section(title, [blocks.graphs(lines_chart(latest, self.line))])
