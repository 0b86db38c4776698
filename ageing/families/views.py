from typing import Any

from django.http import HttpResponse

from ageing.families import services
from ageing.families.forms import FamilyForm, MembershipForm
from ageing.families.models import MEMBERS, Family, Membership
from ageing.families.overview import FamilyOverview
from ageing.families.timeline import family_timeline
from core import history
from core.views.base import RecordDetailView, RecordFormView, SearchListView, ServiceFormView
from core.views.editing import RecordUpdateView

_FAMILIES = Family.objects.prefetch_related(MEMBERS)


class FamilyListView(SearchListView[Family]):
    queryset = _FAMILIES
    section = "batches"
    search_fields = ["name", "members__wire_batch__code", "members__wire_batch__enamel"]


class FamilyDetailView(RecordDetailView[Family]):
    queryset = _FAMILIES
    section = "batches"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"overview": FamilyOverview(self.object)}

    def changes(self) -> list[history.Change]:
        return family_timeline(self.object)


class FamilyCreateView(ServiceFormView):
    form_class = FamilyForm
    section = "batches"
    title = "New family"
    intro = "A family is the batches of one enamel. It guides plans and forecasts, but no result."
    cancel_to = "family-list"

    def perform(self, **data: Any) -> HttpResponse:
        family = services.create_family(actor=self.actor, **data)
        return self.redirect_with_message("The family is saved.", family)


class FamilyUpdateView(RecordUpdateView[Family]):
    queryset = _FAMILIES
    form_class = FamilyForm
    section = "batches"
    title = "Edit the family {}"

    def perform(self, **data: Any) -> HttpResponse:
        family = services.update_family(actor=self.actor, family=self.record, **data)
        return self.redirect_with_message("The family is saved.", family)


class FamilyRemoveView(RecordFormView[Family]):
    queryset = Family.objects.all()
    section = "batches"
    title = "Dissolve the family {}"
    intro = "Its batches and their studies stay as they are, and can be grouped again."
    button = "Dissolve family"

    def perform(self, **data: Any) -> HttpResponse:
        services.remove_family(actor=self.actor, family=self.record)
        return self.redirect_with_message("The family is dissolved.", "family-list")


class MembershipUpdateView(RecordUpdateView[Membership]):
    queryset = Membership.objects.select_related("wire_batch")
    form_class = MembershipForm
    section = "batches"
    title = "When was {} tested?"
    intro = "The date orders the family’s history, and requalification is counted from it."

    def perform(self, **data: Any) -> HttpResponse:
        membership = services.date_batch(actor=self.actor, membership=self.record, **data)
        return self.redirect_with_message("The date is saved.", membership)
