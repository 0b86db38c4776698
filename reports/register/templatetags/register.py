from django import template

from reports.register.rows import REGISTER, rows_of
from reports.register.table import render_table
from specimens.models import Material, WireBatch

register = template.Library()


@register.simple_tag
def studies_of(item: WireBatch | Material) -> str:
    rows = rows_of(REGISTER.filter(pk__in=item.studies.values("pk")))
    return render_table(rows) if rows else ""
