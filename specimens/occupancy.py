from typing import TypeVar

from django.apps import apps
from django.db.models import Model, Prefetch, QuerySet

_Equipment = TypeVar("_Equipment", bound=Model)


def with_running_sets(equipment: QuerySet[_Equipment]) -> QuerySet[_Equipment]:
    """Give each holder or oven its `running_sets`, in one more query."""
    # The model is looked up by name, because sets are defined a layer above their equipment.
    sets = apps.get_model("studies", "SpecimenSet").objects
    running = sets.filter(stopped_at=None).select_related("study", "oven", "holder")
    return equipment.prefetch_related(Prefetch("sets", running, to_attr="running_sets"))
