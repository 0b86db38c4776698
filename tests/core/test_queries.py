from datetime import timedelta

from django.db.models import Q

from ageing.studies.models import SpecimenSet
from core import clock
from core.queries import precompiled


def sets_among(ids, study_id, since):
    chosen = Q(pk__in=ids, created_at__gte=since) | Q(study=study_id, pk__in=ids, size=11)
    return SpecimenSet.objects.filter(chosen).exclude(role="100%s").select_related("study")


def test_a_precompiled_query_gives_what_the_queryset_gives_for_any_arguments(lab):
    quick, hour = precompiled(sets_among), timedelta(hours=1)
    first, second, third = (lab.set(size=size) for size in (11, 11, 21))
    for arguments, expected in [
        (([first.pk], 0, clock.now() - hour), [first]),
        (([first.pk, second.pk, third.pk], second.study_id, clock.now() + hour), [second]),
        (([third.pk, second.pk], 0, clock.now() - hour), [second, third]),
        (([], first.study_id, clock.now()), []),
    ]:
        assert quick(*arguments) == list(sets_among(*arguments)) == expected
        assert [each.study for each in quick(*arguments)] == [each.study for each in expected]
