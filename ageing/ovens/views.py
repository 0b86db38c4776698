from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse

from accounts.base.forms import RecordForm
from accounts.base.pages import ActionPage, EditPage, ListPage, RecordPage
from ageing.ovens import services
from ageing.ovens.models import Oven
from specimens.occupancy import with_running_sets


class OvenForm(RecordForm[Oven]):
    class Meta(RecordForm.Meta):
        model = Oven
        fields = [
            "code",
            "min_temperature_c",
            "max_temperature_c",
            "calibrated_on",
            "notes",
            "retired",
        ]


class OvenList(ListPage[Oven]):
    model = Oven
    section = "ovens"
    search_fields = ["code", "notes"]

    def get_queryset(self) -> QuerySet[Oven]:
        return with_running_sets(super().get_queryset())


class OvenDetail(RecordPage[Oven]):
    section = "ovens"

    def get_queryset(self) -> QuerySet[Oven]:
        return with_running_sets(Oven.objects.all())


class OvenCreate(ActionPage):
    form_class = OvenForm
    section = "ovens"
    title = "New oven"
    back = "oven-list"

    def perform(self, **data: Any) -> HttpResponse:
        oven = services.create_oven(actor=self.actor, **data)
        return self.done(f"Oven {oven} is saved.", self.back)


class OvenEdit(EditPage[Oven]):
    queryset = Oven.objects.all()
    form_class = OvenForm
    section = "ovens"
    title = "Edit oven {}"

    def perform(self, **data: Any) -> HttpResponse:
        oven = services.update_oven(actor=self.actor, oven=self.record, **data)
        return self.done(f"Oven {oven} is saved.", oven)
