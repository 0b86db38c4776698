"""The pages for an ageing curve's other inputs: the unaged values, and the times chosen."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse

from ageing.measured import services
from ageing.measured.forms import TimesForm, UnagedForm
from ageing.measured.models import Baseline, unaged_values
from ageing.measured.results import MeasurementResults
from ageing.studies.models import SpecimenSet, Study
from core.roles import Role
from core.views.editing import OptimisticLockFormView


class UnagedValuesView(OptimisticLockFormView[Study]):
    form_class = UnagedForm
    role = Role.TECHNICIAN
    section = "studies"
    title = "Unaged values of {}"
    intro = (
        "Of specimens that belong to no set, conditioned for two days at the lowest ageing "
        "temperature. Their mean, with any measurements at 0 h, is the initial value."
    )

    def get_queryset(self) -> QuerySet[Study]:
        return Study.objects.recording(Baseline)

    def get_initial(self) -> dict[str, Any]:
        return {"values": unaged_values(self.record)}

    def perform(self, **data: Any) -> HttpResponse:
        services.record_unaged(actor=self.actor, study=self.record, **data)
        return self.redirect_with_message("The unaged values are saved.", self.record)


class ChooseTimesView(OptimisticLockFormView[SpecimenSet]):
    form_class = TimesForm
    section = "studies"
    title = "Choose the times for the curve at {}"
    intro = (
        "The line is usually fitted to the last two ageing times before the end point and the "
        "first after it. Choose others if those are not close to a line. The report says so."
    )

    def get_queryset(self) -> QuerySet[SpecimenSet]:
        studies = Study.objects.where_method(lambda method: method.destroys_specimens)
        return SpecimenSet.objects.filter(study__in=studies).select_related("study")

    def get_form_kwargs(self) -> dict[str, Any]:
        measurements = list(MeasurementResults.of(self.record).measurements.values())
        return super().get_form_kwargs() | {"measurements": measurements}

    def perform(self, **data: Any) -> HttpResponse:
        services.choose_times(actor=self.actor, specimen_set=self.record, **data)
        return self.redirect_with_message(
            f"The choice for {self.record} is saved.", self.record.study
        )
