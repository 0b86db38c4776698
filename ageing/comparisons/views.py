from typing import Any

from django.http import HttpResponse

from ageing.comparisons import services
from ageing.comparisons.forms import ComparisonEditForm, ComparisonForm
from ageing.comparisons.models import Comparison
from ageing.comparisons.results import compare, conditions_checked, with_studies
from core.views.base import RecordDetailView, SearchListView, ServiceFormView
from core.views.editing import RecordUpdateView

_COMPARISONS = with_studies(Comparison.objects.all())


class ComparisonListView(SearchListView[Comparison]):
    queryset = _COMPARISONS
    template_name = "comparisons/comparison_list.html"
    section = "comparisons"
    search_fields = ["title", "candidate__title", "reference__title"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        rows = [(each, compare(each).headline()) for each in context["object_list"]]
        return context | {"rows": rows}


class ComparisonDetailView(RecordDetailView[Comparison]):
    queryset = _COMPARISONS
    template_name = "comparisons/comparison_detail.html"
    section = "comparisons"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        presenter = compare(self.object)
        graph, *forms, conditions = presenter.sections()
        page_context = {
            "headline": presenter.headline(),
            "graph": graph,
            "forms": forms,
            "conditions": conditions,
            "checked": conditions_checked(self.object),
        }
        return super().get_context_data(**kwargs) | page_context


class ComparisonCreateView(ServiceFormView):
    form_class = ComparisonForm
    section = "comparisons"
    title = "New comparison"
    intro = "Rates a candidate against a reference: in heat by IEC 60216-1, or under voltage."
    cancel_to = "comparison-list"

    def perform(self, **data: Any) -> HttpResponse:
        comparison = services.create_comparison(actor=self.actor, **data)
        return self.redirect_with_message("The comparison is saved.", comparison)


class ComparisonUpdateView(RecordUpdateView[Comparison]):
    queryset = Comparison.objects.all()
    form_class = ComparisonEditForm
    section = "comparisons"
    title = "Edit {}"

    def perform(self, **data: Any) -> HttpResponse:
        comparison = services.update_comparison(actor=self.actor, comparison=self.record, **data)
        return self.redirect_with_message("The comparison is saved.", comparison)
