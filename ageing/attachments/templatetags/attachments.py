from typing import Any

from django import template

from ageing.attachments.models import Attachment, Owner

register = template.Library()


@register.simple_tag
def attached(**filters: Any) -> list[Attachment]:
    """Fetch all the attachments that a page shows, in one query."""
    return list(Attachment.objects.filter(**filters))


@register.filter
def attached_to(files: list[Attachment], owner: Owner) -> list[Attachment]:
    return [each for each in files if getattr(each, f"{owner._meta.model_name}_id") == owner.pk]
