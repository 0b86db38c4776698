"""The rows of Today and of the pages that a scan opens, as HTML.

They are Jinja2 macros, because Django's engine took half of Today's time for them.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Any

from django.http import HttpRequest
from django.template import engines
from django.template.backends.utils import csrf_input
from django.urls import reverse
from django.utils import dateformat, timezone
from django.utils.safestring import SafeString, mark_safe

from ageing.bench.jobs import BenchJob
from core.templatetags import quantities

_QUANTITIES = ("celsius", "hours", "number", "unbroken")


class BenchHtml:
    def __init__(self, request: HttpRequest, *, kept: Sequence[int] | None = None) -> None:
        """`kept` are the sets that Today keeps in view. Without it, a tap returns to this page."""
        self.request = request
        self.kept = kept

    def render(self, file: str, macro: str, *arguments: Any, **options: Any) -> SafeString:
        engine: Any = engines["jinja2"]
        macros = engine.env.get_template(f"bench/{file}.html").make_module(self._context)
        html: str = getattr(macros, macro)(*arguments, **options)
        # Jinja2 has escaped every value.
        return mark_safe(html)  # noqa: S308

    @cached_property
    def _context(self) -> dict[str, Any]:
        user: Any = self.request.user
        zone = timezone.get_current_timezone()

        def time(moment: datetime, pattern: str = "D j M, H:i") -> str:
            return dateformat.format(moment.astimezone(zone), pattern)

        return {
            "acts_as": user.acts_as,
            "csrf_input": csrf_input(self.request),
            "url": _url,
            "back_to": self._back_to,
            "rows_address": self._rows_address,
            "time": time,
            "format_date": dateformat.format,
            **{name: getattr(quantities, name) for name in _QUANTITIES},
        }

    def _back_to(self, job: BenchJob) -> str:
        if self.kept is None:
            return self.request.path
        query = "&".join(f"keep={pk}" for pk in (*self.kept, job.set.pk))
        return f"{_url('today')}?{query}"

    def _rows_address(self, part: str, jobs: Iterable[BenchJob]) -> str:
        sets = ",".join(str(each.set.pk) for each in jobs)
        kept = "".join(f"&keep={pk}" for pk in self.kept or ())
        return f"{_url('today-rows')}?part={part}&sets={sets}{kept}"


@lru_cache(maxsize=4096)
def _url(name: str, *arguments: int) -> str:
    return reverse(name, args=arguments)
