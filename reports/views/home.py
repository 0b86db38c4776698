"""The list of studies. Each card is cached until something that it shows changes."""

from collections.abc import Iterable
from typing import Any

from django.core.cache import cache
from django.db.models import Exists, OuterRef
from django.template.loader import render_to_string

from ageing.studies.models import SEARCH_FIELDS, SpecimenSet, Study
from core.views.base import SearchListView
from reports.overview import STUDIES, StudyOverview
from specimens.models import Holder

_CACHE_KEY_FIELDS = ("id", "changed_at", "revision", "evaluation_id", "failed_at")
_CACHE_TIMEOUT_S = 3600


class HomeView(SearchListView[Study]):
    queryset = (
        Study.objects.only(*_CACHE_KEY_FIELDS)
        .alias(running=Exists(SpecimenSet.objects.filter(study=OuterRef("pk"), stopped_at=None)))
        .order_by("-running", "-id")
    )
    template_name = "reports/home.html"
    section = "studies"
    paginate_by = 20
    search_fields = [*SEARCH_FIELDS, "sets__mountings__holder__code"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        return context | {"cards": self.cards(context["object_list"])}

    def cards(self, studies: Iterable[Study]) -> list[str]:
        # Renaming a holder changes a card, but not its study.
        holder_edits = Holder.history.count()
        keys = {
            study.pk: f"card:{self.actor.role}:{holder_edits}:{_cache_key_part(study)}"
            for study in studies
        }
        cards = cache.get_many(keys.values())
        if missing := [pk for pk, key in keys.items() if key not in cards]:
            rendered = {
                keys[study.pk]: self.card(study) for study in STUDIES.filter(pk__in=missing)
            }
            cache.set_many(rendered, _CACHE_TIMEOUT_S)
            cards |= rendered
        return [cards[key] for key in keys.values()]

    def card(self, study: Study) -> str:
        context = {"overview": StudyOverview(study), "user": self.actor}
        return render_to_string("reports/_card.html", context)


def _cache_key_part(study: Study) -> str:
    return ":".join(str(getattr(study, name)) for name in _CACHE_KEY_FIELDS).replace(" ", "T")
