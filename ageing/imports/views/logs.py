"""The pages for uploading an oven log, and for choosing the oven of each of its channels."""

from dataclasses import replace
from functools import cached_property
from typing import Any, cast
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from ageing.imports import services
from ageing.imports.forms import LogReadingForm, LogUploadForm
from ageing.imports.grid import Grid
from ageing.imports.log_grid import log_grid
from ageing.imports.views.base import FilePreviewView
from ageing.ovens.first_look import ChannelSample, FirstLook, first_look
from ageing.ovens.log_chart import channels_chart
from ageing.ovens.models import LogImport, Oven
from ageing.ovens.set_points import FAR_K, missed_set_point
from core.roles import Role
from core.views.base import RecordFormView
from endurance import DataError
from endurance.files import units
from endurance.files.layout import Layout
from endurance.files.options import ReadOptions
from endurance.files.oven_log.channels import channel_question
from endurance.files.questions import AmbiguityError, Choice
from endurance.files.reading import Attempt
from endurance.wording import celsius, series
from presentation.charts.chart import Chart

_NO_OVEN = "none"


class LogUploadView(RecordFormView[Oven]):
    queryset = Oven.objects.all()
    form_class = LogUploadForm
    role = Role.TECHNICIAN
    section = "ovens"
    title = "Upload a log of {}"
    intro = "You will see its channels and their plot before anything is stored."
    button = "Preview"

    def perform(self, **data: Any) -> HttpResponse:
        upload = services.store_upload(actor=self.actor, file=data["file"])
        return redirect("log-preview", oven=self.record.pk, pk=upload.pk)


class LogPreviewView(FilePreviewView):
    template_name = "imports/log_preview.html"
    reading_form_class = LogReadingForm
    role = Role.TECHNICIAN
    section = "ovens"
    title = "Log {}"

    @cached_property
    def oven(self) -> Oven:
        return get_object_or_404(Oven, pk=self.kwargs["oven"])

    @cached_property
    def ovens(self) -> list[Oven]:
        return list(Oven.objects.filter(retired=False) | Oven.objects.filter(pk=self.oven.pk))

    def cancel_url(self) -> str:
        return self.oven.get_absolute_url()

    def earlier_files(self) -> QuerySet[LogImport]:
        # This oven's own logger comes first, as another of its make may be set up otherwise.
        stored = LogImport.objects.filter(state=LogImport.State.DONE)
        return stored.filter(oven=self.oven) if stored.filter(oven=self.oven).exists() else stored

    @property
    def given_zone(self) -> str:
        """The zone in the page's address, or else the laboratory's."""
        return self.reading.cleaned_data.get("time_zone") or settings.TIME_ZONE

    @cached_property
    def time_zone(self) -> str:
        earlier = self.same_headers
        is_usual = earlier and earlier.oven == self.oven and not self.request.GET.get("time_zone")
        return cast(str, earlier.time_zone if is_usual else self.given_zone)

    def look_with(self, layout: Layout | None, time_zone: str) -> FirstLook:
        options = ReadOptions.among(self.reading.cleaned_data | {"layout": layout})
        return first_look(bytes(self.record.content), options, ZoneInfo(time_zone))

    @cached_property
    def first(self) -> FirstLook:
        return self.look_with(None, self.given_zone)

    def unaided_attempt(self) -> Attempt:
        return self.first.log

    @cached_property
    def look(self) -> FirstLook:
        if not self.remembered and self.time_zone == self.given_zone:
            return self.first
        layout = self.remembered and replace(self.remembered, channel=None)
        return self.look_with(layout, self.time_zone)

    @property
    def attempt(self) -> Attempt:
        return self.look.log

    @cached_property
    def error(self) -> DataError | None:
        if self.look.error:
            return self.look.error
        try:
            self._check_ovens()
        except DataError as error:
            return error
        return None

    def make_grid(self) -> Grid:
        return log_grid(self.look.log, self.request.GET.dict())

    def shown_options(self) -> list[str]:
        needs_start = not any(each.has("date") for each in self.look.log.drafts)
        return ["time_zone", "dates", "delimiter", *(["given_start"] if needs_start else [])]

    @cached_property
    def assigned(self) -> dict[str, Oven]:
        """The oven of each channel that has one: as chosen, as last time, or as is evident."""
        by_id = {str(each.pk): each for each in self.ovens}
        keys = [each.key for each in self.look.log.channels]
        chosen = {key: self.request.GET.get(f"oven_{key}", "") for key in keys}
        if any(chosen.values()):
            return {key: by_id[pk] for key, pk in chosen.items() if pk in by_id}
        if as_before := self._as_last_time():
            return as_before
        try:
            return {self.look.log.channel_for(None, self.oven.code): self.oven}
        except DataError:
            return {}

    def _as_last_time(self) -> dict[str, Oven]:
        earlier = self.same_headers
        if not earlier or earlier.oven != self.oven:
            return {}
        together = LogImport.objects.filter(
            state=LogImport.State.DONE, layout__file_sha256=earlier.layout["file_sha256"]
        )
        ovens = {each.channel: each.oven for each in together.select_related("oven").reverse()}
        log = self.look.log
        return {
            x.key: oven
            for x in log.channels
            if (oven := ovens.get(log.name_of(x.key))) and oven in self.ovens
        }

    def channels(self) -> list[tuple[ChannelSample, Oven | None]]:
        return [(each, self.assigned.get(key)) for key, each in self.look.channels.items()]

    def chart(self) -> Chart | None:
        named = [(each.name, each.readings) for each in self.look.channels.values()]
        return channels_chart(named, self.assigned.values())

    def _check_ovens(self) -> None:
        """Raise a question if no channel has an oven, or if one lies far from its set point."""
        channels = self.look.log.channels
        if not self.assigned:
            raise channel_question(channels, self.oven.code)
        ovens = list(self.assigned.values())
        if twice := next((each for each in ovens if ovens.count(each) > 1), None):
            raise DataError(f"{twice} has more than one channel. Give it only one.")
        for key, oven in self.assigned.items():
            if not self.look.channels[key].readings:
                raise DataError(f"The channel of {oven} has no temperature in any row.")
            missed = missed_set_point(oven, self.look.channels[key].readings)
            if missed and self.request.GET.get(f"far_{oven.pk}") != f"{missed[0]:.0f}":
                raise self._far_question(key, oven, *missed)

    def _far_question(self, key: str, oven: Oven, logged_c: float, set_c: float) -> AmbiguityError:
        log = self.look.log
        choices = [
            Choice.of(f"{oven} is {each.label}", f"oven_{each.key}", str(oven.pk))
            for each in log.channels
            if abs(each.usual_c - set_c) <= FAR_K
            and each.key not in self.assigned
            and not each.is_beside_oven
        ]
        columns = [x for draft in log.drafts for x in draft.with_role("temperature")]
        column = next((each for each in columns if each.letter == key), columns[0])
        choices += (
            Choice.of(
                f"The readings are in {unit}", "column", f"{column.letter}=temperature:{unit}"
            )
            for unit in ("°F", "K", "0.1 °C")
            if column.unit == "°C" and abs(units.converted(logged_c, unit) - set_c) <= FAR_K
        )
        choices.append(Choice.of("The readings are right", f"far_{oven.pk}", f"{logged_c:.0f}"))
        return AmbiguityError(
            f"“{log.name_of(key)[:60]}” reads about {logged_c:.0f} °C, but {oven} is set to "
            f"{celsius(set_c)}. Is it the right file, channel and unit?",
            *choices,
        )

    def parameters(self, choice: Choice) -> dict[str, str]:
        """Return an answer's parameters. One that gives an oven a channel takes its other away."""
        if choice.option == "channel":
            choice = Choice.of(choice.label, f"oven_{choice.values[0]}", str(self.oven.pk))
        if not choice.option.startswith("oven_"):
            return super().parameters(choice)
        others = {key: str(x.pk) for key, x in self.assigned.items()}
        kept = {
            f"oven_{key}": _NO_OVEN if pk == choice.values[0] else pk for key, pk in others.items()
        }
        return kept | {choice.option: choice.values[0]}

    def saved_layout(self) -> Layout | None:
        own = next((key for key, oven in self.assigned.items() if oven == self.oven), None)
        return self.attempt.layout and replace(self.attempt.layout, channel=own)

    def perform(self, **data: Any) -> HttpResponse:
        if self.error or not self.reading.is_valid():
            raise ValidationError("Nothing was stored. See the message above.")
        services.import_log(
            actor=self.actor,
            upload=self.record,
            layout=cast(Layout, self.attempt.layout),
            ovens=self.assigned,
            time_zone=self.time_zone,
        )
        ovens = list(self.assigned.values())
        to = self.oven if self.oven in ovens else ovens[0]
        return self.redirect_with_message(
            f"{self.record} is being read for {series(ovens)}. You may leave this page.",
            f"{to.get_absolute_url()}#logs",
        )
