from typing import Any

from django import forms
from django.http import HttpResponse

from accounts.base.editing import GuardedPage
from accounts.base.forms import NumberField, ReasonField
from accounts.base.validators import Within
from accounts.history import Change
from accounts.models import Role
from ageing.studies.models import Specimen, SpecimenSet
from ageing.studies.views.logs import SetPage
from ageing.timed.models import Lifetime, lifetimes
from ageing.timed.services import record_times


class TimesForm(forms.Form):
    reason = ReasonField(
        required=False, help_text="Needed to change a failure, or to shorten a time."
    )

    def __init__(self, *, size: int, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.positions = range(1, size + 1)
        for at in self.positions:
            self.fields[f"hours_{at}"] = NumberField(
                label=f"Specimen {at}, h",
                required=f"hours_{at}" in self.initial,
                validators=[Within("LIFE_HOURS")],
            )
            self.fields[f"failed_{at}"] = forms.BooleanField(
                label=f"{at} has failed", required=False
            )

    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"hours_{at}"], self[f"failed_{at}"]) for at in self.positions]

    def clean(self) -> dict[str, Any]:
        data, times = self.cleaned_data, {}
        for at in self.positions:
            if data.get(f"hours_{at}"):
                times[at] = data[f"hours_{at}"], data[f"failed_{at}"]
            elif data[f"failed_{at}"] and f"hours_{at}" in data:
                self.add_error(f"hours_{at}", "A failure needs its time.")
        return {"times": times, "reason": data.get("reason", "")}


class TimesEntry(GuardedPage[SpecimenSet]):
    queryset = SpecimenSet.objects.select_related("study")
    template_name = "timed/times_entry.html"
    form_class = TimesForm
    role = Role.TECHNICIAN
    section = "studies"
    title = "Times at {}"
    intro = "Give each specimen's time to failure, or the hours that it has lasted so far."

    def get_initial(self) -> dict[str, Any]:
        stored = lifetimes(self.record).items()
        return {
            f"{name}_{at}": getattr(each, name)
            for at, each in stored
            for name in ("hours", "failed")
        }

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"size": self.record.size}

    def perform(self, **data: Any) -> HttpResponse:
        record_times(actor=self.actor, specimen_set=self.record, **data)
        return self.done(f"The times at {self.record} are saved.", self.record.study)


class TimesLog(SetPage):
    template_name = "timed/set_log.html"

    def rows(self) -> list[tuple[Specimen, Lifetime | None]]:
        stored = lifetimes(self.object)
        return [(each, stored.get(each.position)) for each in self.object.specimens.all()]

    def specimens_left(self) -> int:
        return sum(
            not (specimen.withdrawn or (known and known.failed)) for specimen, known in self.rows()
        )

    def changes(self) -> list[Change]:
        return [c for c in self.timeline if (c.record, c.action) != ("lifetime", "created")]
