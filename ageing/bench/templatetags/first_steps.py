"""A template tag for the checklist of a laboratory that is being set up."""

from typing import Any

from django import template

from ageing.bench.models import WorkingHours
from ageing.ovens.models import Oven
from ageing.studies.models import Study
from specimens.models import Holder, Material, WireBatch

register = template.Library()


@register.inclusion_tag("bench/_first_steps.html")
def first_steps() -> dict[str, Any]:
    return {
        "ovens": Oven.objects.exists(),
        "holders": Holder.objects.exists(),
        "hours": WorkingHours.objects.exists(),
        "item": WireBatch.objects.exists() or Material.objects.exists(),
        "study": Study.objects.exists(),
    }
