"""The register's table as HTML."""

from collections.abc import Sequence

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe

from presentation.summary import day_text
from reports.register.query import Heading
from reports.register.rows import Row


def render_table(rows: Sequence[Row], headings: Sequence[Heading] = ()) -> SafeString:
    """Render the rows. Without `headings` it is the short table of one item's studies.

    This template is Jinja2, because Django's engine took a fifth of the page's time for it.
    """
    context = {"rows": rows, "headings": headings, "url": reverse, "day": day_text}
    # Jinja2 has escaped every value.
    return mark_safe(render_to_string("register/table.html", context, using="jinja2"))  # noqa: S308
