"""What the previews of a study and of an oven log share: the questions, and what the user says."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.forms import BoundField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.http import urlencode

from ageing.imports.forms import ReadingForm
from ageing.imports.grid import Grid
from ageing.imports.models import Upload
from core.files import download_response
from core.views.base import RecordFormView
from endurance import DataError
from endurance.files.layout import Layout
from endurance.files.options import NAMED, named_values
from endurance.files.questions import AmbiguityError, Choice
from endurance.files.reading import Attempt, possible_header_keys


@dataclass(frozen=True)
class Link:
    text: str
    url: str


class FilePreviewView(RecordFormView[Upload]):
    """A page that shows how an upload is read. All that the user has said is in its address."""

    queryset = Upload.objects.all()
    reading_form_class: type[ReadingForm]

    @property
    def attempt(self) -> Attempt:
        raise NotImplementedError

    @property
    def error(self) -> DataError | None:
        raise NotImplementedError

    def make_grid(self) -> Grid:
        raise NotImplementedError

    def earlier_files(self) -> QuerySet[Any]:
        """Return the records whose layouts may be remembered, the latest first."""
        raise NotImplementedError

    def unaided_attempt(self) -> Attempt:
        """Return the attempt to read the file without any remembered layout."""
        raise NotImplementedError

    def shown_options(self) -> list[str]:
        """Return the names of the options that bear on this file."""
        raise NotImplementedError

    @cached_property
    def grid(self) -> Grid:
        return self.make_grid()

    @cached_property
    def reading(self) -> ReadingForm:
        form = self.reading_form_class(self.request.GET)
        form.is_valid()
        return form

    @cached_property
    def same_headers(self) -> Any:
        """The latest file that was stored with these headers, unless the user starts afresh."""
        if "afresh" in self.request.GET:
            return None
        keys = possible_header_keys(self.unaided_attempt())
        return self.earlier_files().filter(header_key__in=keys).first()

    @cached_property
    def remembered(self) -> Layout | None:
        if not self.same_headers:
            return None
        layout = Layout.from_document(self.same_headers.layout).for_other_files()
        return layout if layout.has_corrections else None

    def url_with(self, changes: Mapping[str, str]) -> str:
        """Return this page's address with some parameters changed, or removed by ""."""
        given = {name: x for name, x in (self.request.GET.dict() | dict(changes)).items() if x}
        return f"{self.request.path}?{urlencode(given)}"

    def question(self) -> AmbiguityError | None:
        return self.error if isinstance(self.error, AmbiguityError) else None

    def answers(self) -> list[Link]:
        question = self.question()
        choices = question.choices if question else ()
        return [Link(each.label, self.url_with(self.parameters(each))) for each in choices]

    def parameters(self, choice: Choice) -> dict[str, str]:
        """Return the address's parameters that give an answer."""
        if choice.option not in NAMED:
            return {choice.option: choice.values[0]}
        return {f"{choice.option}_{key}": x for key, x in named_values(choice.values).items()}

    def problems(self) -> list[str]:
        return list(self.error.causes) if self.error else []

    def fields(self) -> list[BoundField]:
        names = self.shown_options()
        shown = (x for x in self.reading if x.name in names or x.value() or x.errors)
        return [field for field in shown if field.name != "sheet"]

    def other_answers(self) -> list[Link]:
        """List what was said that no field on the page shows, each with the way to take it back."""
        shown = {*self.reading.fields, *self.grid.names}
        return [
            Link(f"{name.replace('_', ' “', 1)}”: {value}", self.url_with({name: ""}))
            for name, value in self.request.GET.dict().items()
            if name not in shown and name.partition("_")[0] in NAMED
        ]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if (
            "save_layout" in request.GET
            and not self.attempt.error
            and (layout := self.saved_layout())
        ):
            name = f"{self.record.name.rpartition('.')[0] or 'file'}.layout.json"
            return download_response(name, layout.as_json().encode())
        return super().get(request, *args, **kwargs)

    def saved_layout(self) -> Layout | None:
        return self.attempt.layout

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "read" not in request.POST:
            return super().post(request, *args, **kwargs)
        # The grid has too many fields for an address, and nearly all of them are empty.
        said = request.POST.dict() | {"read": "", "csrfmiddlewaretoken": ""}
        return redirect(self.url_with(said))
