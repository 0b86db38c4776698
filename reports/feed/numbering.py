from django.db import transaction
from django.db.models import F, Max, Subquery

from core import audit
from reports.feed.models import Event, Feed


def number_events() -> None:
    """Number the committed events that have no number yet, above all that have one.

    One caller does so at a time, and commits before the next. So whoever sees an event also sees
    every event with a lower number. Writers never wait for this.
    """
    waiting = Event.objects.filter(number=None)
    if not waiting.exists():
        return
    with transaction.atomic():
        Feed.objects.get_or_create(pk=1)
        feed = audit.lock(Feed, 1)
        # This is one statement, so that it sees each transaction's events wholly or not at all.
        first_id = Subquery(waiting.order_by("id").values("id")[:1])
        waiting.update(number=F("id") - first_id + feed.last_number + 1)
        feed.last_number = Event.objects.aggregate(last=Max("number"))["last"]
        feed.save()
