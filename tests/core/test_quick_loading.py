"""A quickly loaded record is the one that Django's own `from_db` would make."""

import pytest
from django.apps import apps
from django.db.models import Model

from ageing.studies.services.stays import load
from core.quick_loading import QuickLoading

MODELS = [each for each in apps.get_models() if issubclass(each, QuickLoading)]


def contents(records):
    return [vars(each) | {"_state": (each._state.db, each._state.adding)} for each in records]


@pytest.mark.parametrize("model", MODELS)
def test_it_has_the_same_values_whole_and_in_part(lab, model, monkeypatch):
    lab.evaluate(lab.valid_study())
    load(actor=lab.technician, specimen_set=lab.set())
    whole = model.objects.order_by("pk")
    part = whole.only(model._meta.concrete_fields[-1].name)
    quick = contents([*whole.all(), *part.all()])
    monkeypatch.setattr(QuickLoading, "from_db", classmethod(Model.from_db.__func__))
    assert quick
    assert quick == contents([*whole.all(), *part.all()])
