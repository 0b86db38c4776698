from django import template

from ageing.imports.models import Upload
from ageing.studies.models import Study

register = template.Library()


@register.simple_tag
def imported_from(study: Study) -> str | None:
    return Upload.objects.name_of(study)
