from collections.abc import Sequence

from django import template
from django.utils.html import json_script
from django.utils.safestring import SafeString

from presentation.charts.chart import Chart
from presentation.charts.plotly import as_figure
from presentation.summary import result_without

register = template.Library()


@register.filter
def figure_script(chart: Chart) -> SafeString:
    return json_script(as_figure(chart))


@register.filter
def aligned(cells: Sequence[str], right: Sequence[bool]) -> list[tuple[str, bool]]:
    return list(zip(cells, right, strict=True))


register.filter(result_without)
