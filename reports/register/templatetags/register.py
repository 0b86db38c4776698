from typing import Any

from django import template

from reports.register.rows import rows_of
from specimens.models import Material, WireBatch

register = template.Library()


@register.inclusion_tag("register/_studies_of_item.html")
def studies_of(item: WireBatch | Material) -> dict[str, Any]:
    return {"rows": rows_of(item.studies.all())}
