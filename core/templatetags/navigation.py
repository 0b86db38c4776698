from functools import cache

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

register = template.Library()


@register.simple_tag
def main_nav(section: str, is_admin: bool) -> SafeString:
    return _render(section, is_admin)


@cache
def _render(section: str, is_admin: bool) -> SafeString:
    """Render each of the few menus once, as that takes as long as a small page."""
    return render_to_string(
        "parts/main_nav.html", {"view": {"section": section}, "is_admin": is_admin}
    )
