from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse

from ageing.ovens.forms import (
    CalibrationForm,
    NewCalibrationForm,
    NewOvenForm,
    OvenForm,
    TesterForm,
)
from ageing.ovens.models import Calibration, Oven, ProofTester
from ageing.ovens.services import equipment
from ageing.ovens.timeline import equipment_timeline
from core import history
from core.views.base import RecordDetailView, RecordFormView, ServiceFormView
from core.views.editing import RecordUpdateView
from core.views.retiring import RetirableListView, RetireView


class OvenCreateView(ServiceFormView):
    form_class = NewOvenForm
    section = "ovens"
    title = "New ovens"
    cancel_to = "oven-list"

    def perform(self, **data: Any) -> HttpResponse:
        oven, *others = equipment.create_ovens(actor=self.actor, **data)
        if others:
            message = (
                f"Ovens {oven} to {others[-1]} are saved. Each one’s page takes its calibration."
            )
            return self.redirect_with_message(message, self.cancel_to)
        return self.redirect_with_message(f"Oven {oven} is saved. Add its calibration here.", oven)


class OvenUpdateView(RecordUpdateView[Oven]):
    queryset = Oven.objects.all()
    form_class = OvenForm
    section = "ovens"
    title = "Edit oven {}"

    def perform(self, **data: Any) -> HttpResponse:
        oven = equipment.update_oven(actor=self.actor, oven=self.record, **data)
        return self.redirect_with_message(f"Oven {oven} is saved.", oven)


class OvenRetireView(RetireView[Oven]):
    queryset = Oven.objects.all()
    section = "ovens"
    noun = "oven"

    def update(self, **values: Any) -> None:
        equipment.update_oven(actor=self.actor, oven=self.record, **values)


class TesterListView(RetirableListView[ProofTester]):
    queryset = ProofTester.objects.prefetch_related("calibrations")
    section = "testers"
    search_fields = ["code", "notes"]


class TesterDetailView(RecordDetailView[ProofTester]):
    queryset = TesterListView.queryset
    section = "testers"

    def changes(self) -> list[history.Change]:
        return equipment_timeline(self.object)


class TesterCreateView(ServiceFormView):
    form_class = TesterForm
    section = "testers"
    title = "New proof tester"
    cancel_to = "tester-list"

    def perform(self, **data: Any) -> HttpResponse:
        tester = equipment.create_tester(actor=self.actor, **data)
        return self.redirect_with_message(
            f"Proof tester {tester} is saved. Add its calibration here.", tester
        )


class TesterUpdateView(RecordUpdateView[ProofTester]):
    queryset = ProofTester.objects.all()
    form_class = TesterForm
    section = "testers"
    title = "Edit proof tester {}"

    def perform(self, **data: Any) -> HttpResponse:
        tester = equipment.update_tester(actor=self.actor, tester=self.record, **data)
        return self.redirect_with_message(f"Proof tester {tester} is saved.", tester)


class TesterRetireView(RetireView[ProofTester]):
    queryset = ProofTester.objects.all()
    section = "testers"
    noun = "proof tester"

    def update(self, **values: Any) -> None:
        equipment.update_tester(actor=self.actor, tester=self.record, **values)


class OvenCalibrationCreateView(RecordFormView[Any]):
    queryset: QuerySet[Any] = Oven.objects.all()
    owner = "oven"
    form_class = NewCalibrationForm
    section = "ovens"
    title = "Add a calibration of {}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": Calibration(**{self.owner: self.record})}

    def perform(self, **data: Any) -> HttpResponse:
        equipment.create_calibration(actor=self.actor, **{self.owner: self.record}, **data)
        return self.redirect_with_message("The calibration is saved.", self.record)


class TesterCalibrationCreateView(OvenCalibrationCreateView):
    queryset = ProofTester.objects.all()
    owner = "tester"
    section = "testers"


class CalibrationUpdateView(RecordUpdateView[Calibration]):
    queryset = Calibration.objects.all()
    form_class = CalibrationForm
    section = "ovens"
    title = "Correct a {}"

    def perform(self, **data: Any) -> HttpResponse:
        equipment.update_calibration(actor=self.actor, calibration=self.record, **data)
        return self.redirect_with_message("The calibration is corrected.", self.record)
