"""A comparison's result in words, whether it is of heat or of voltage."""

from collections.abc import Sequence
from typing import NamedTuple

from ageing.comparisons.models import Comparison
from ageing.comparisons.results import CHECKED, result_of
from endurance.documents import Document
from presentation.blocks import Section
from presentation.sections import voltage_comparison
from presentation.sections.comparison import rti_headline, rti_sections
from presentation.summary import Headline


class Compared(NamedTuple):
    subtitle: str
    headline: Headline
    sections: list[Section]
    """The graph comes first, and the findings last."""
    checked: str


def comparison_headline(comparison: Comparison, documents: Sequence[Document] = ()) -> Headline:
    worded = rti_headline if comparison.reference_ti else voltage_comparison.ratio_headline
    return worded(result_of(comparison, documents).as_document())


def compared(comparison: Comparison, documents: Sequence[Document]) -> Compared:
    """`documents` are the candidate's and the reference's."""
    result, headline = (
        result_of(comparison, documents).as_document(),
        comparison_headline(comparison, documents),
    )
    if comparison.reference_ti:
        subtitle = "Relative temperature index, calculated by IEC 216-1:1987 (IEC 60216-1)"
        checked = (
            CHECKED.replace(", end point and thickness", " and end point")
            if comparison.of_systems
            else CHECKED
        )
        return Compared(subtitle, headline, list(rti_sections(result, *documents)), checked)
    subtitle = "Comparison of voltage endurance, calculated by IEC 727-1:1982 (IEC 60727-1)"
    sections = list(voltage_comparison.ratio_sections(result, *documents))
    return Compared(subtitle, headline, sections, voltage_comparison.CHECKED)
