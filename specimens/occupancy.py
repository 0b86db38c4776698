from typing import TypeVar

from django.apps import apps
from django.db.models import Model, Prefetch, QuerySet

from specimens.models import Holder

_Oven = TypeVar("_Oven", bound=Model)

# These models are looked up by name, because sets are defined a layer above their equipment.


def with_running_sets(ovens: QuerySet[_Oven]) -> QuerySet[_Oven]:
    """Give each oven its `running_sets`, in one more query."""
    sets = apps.get_model("studies", "SpecimenSet").objects
    running = sets.filter(stopped_at=None).select_related("study")
    return ovens.prefetch_related(Prefetch("sets", running, to_attr="running_sets"))


def with_mountings(holders: QuerySet[Holder]) -> QuerySet[Holder]:
    """Give each holder the mountings of its running sets as `in_use`, in one more query."""
    mountings = apps.get_model("studies", "Mounting").objects.order_by("first_place")
    running = mountings.filter(specimen_set__stopped_at=None).select_related("specimen_set__study")
    return holders.prefetch_related(Prefetch("mountings", running, to_attr="in_use"))
