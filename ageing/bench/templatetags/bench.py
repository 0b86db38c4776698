"""Template tags for the rows of the pages that a scan opens."""

from collections.abc import Sequence

from django import template
from django.http import HttpRequest
from django.utils.safestring import SafeString

from ageing.bench.jobs import BenchJob
from ageing.bench.oven_groups import OvenGroup
from ageing.bench.rendering import BenchHtml

register = template.Library()


@register.simple_tag
def job_rows(request: HttpRequest, jobs: Sequence[BenchJob]) -> SafeString:
    return BenchHtml(request).render("jobs", "rows", jobs)


@register.simple_tag
def oven_actions(request: HttpRequest, group: OvenGroup) -> SafeString:
    return BenchHtml(request).render("ovens", "actions", group, on_its_page=True)
