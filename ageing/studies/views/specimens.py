from typing import Any

from django.http import HttpResponse

from ageing.studies.models import Specimen
from ageing.studies.services import specimens
from core.forms.base import ReasonForm
from core.views.base import RecordFormView


class _SpecimenActionView(RecordFormView[Specimen]):
    queryset = Specimen.objects.select_related("specimen_set")
    form_class = ReasonForm
    section = "studies"


class SpecimenWithdrawView(_SpecimenActionView):
    title = "Withdraw {0} at {0.specimen_set}"
    intro = (
        "For a specimen that was dropped or damaged. It no longer counts towards the set's "
        "time to failure. If that can move the result, the study shows it as a deviation."
    )
    button = "Withdraw specimen"

    def perform(self, **data: Any) -> HttpResponse:
        specimens.withdraw_specimen(actor=self.actor, specimen=self.record, **data)
        return self.redirect_with_message(
            f"Specimen {self.record.position} is withdrawn.", self.record
        )


class SpecimenReinstateView(_SpecimenActionView):
    title = "Reinstate {0} at {0.specimen_set}"
    intro = "Undoes a withdrawal, provided that the specimen has missed no cycle."
    button = "Reinstate specimen"

    def perform(self, **data: Any) -> HttpResponse:
        specimens.reinstate_specimen(actor=self.actor, specimen=self.record, **data)
        return self.redirect_with_message(
            f"Specimen {self.record.position} counts again.", self.record
        )
