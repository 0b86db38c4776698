"""Page 1 of a report, which holds all that a reader needs and can be sent alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from endurance import Severity
from presentation.blocks import FindingsBlock, GraphsBlock, Section
from presentation.charts.chart import Chart
from presentation.summary import Facts


@dataclass(frozen=True, kw_only=True)
class Certificate:
    """What page 1 holds besides the title, the result and its deviations."""

    facts: Facts
    """The customer, the item and the dates, above the result."""
    statements: Facts
    """Longer texts below the result, such as the statement of class."""
    chart: Chart | None = None
    signatures: Sequence[tuple[str, str]] = ()
    notes: Sequence[str] = ()

    def taking_graph(self, sections: Sequence[Section]) -> tuple[Self, list[Section]]:
        """Move the report's first graph here. Return the certificate and the remaining annex."""
        for section in sections:
            match section.blocks:
                case [GraphsBlock(charts=[chart])]:
                    return replace(self, chart=chart), [x for x in sections if x is not section]
        return self, list(sections)


def finding_facts(sections: Sequence[Section]) -> Facts:
    """Give the errors of a report's first findings in full, and its warnings by their titles."""
    listings = (x for each in sections for x in each.blocks if isinstance(x, FindingsBlock))
    findings = next(listings, FindingsBlock([])).findings
    errors = [each.message for each in findings if each.severity is Severity.ERROR]
    warnings = dict.fromkeys(each.title for each in findings if each.severity is Severity.WARNING)
    facts = [("Errors", " ".join(errors)), ("Warnings, in the annex", "; ".join(warnings))]
    return [(label, text) for label, text in facts if text]
