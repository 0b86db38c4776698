from django.db import models

from accounts.models import User
from ageing.studies.models import Study
from core import clock


class Event(models.Model):
    """Something that happened, stored in the transaction that made it happen.

    Transactions need not commit in the order of their ids, so a cursor on the id would skip the
    slower one. The feed's order is therefore `number`, which an event gets once it is committed.
    """

    number = models.BigIntegerField(null=True, unique=True)
    at = models.DateTimeField(default=clock.now)
    type = models.CharField(max_length=40)
    study = models.ForeignKey(Study, models.PROTECT, null=True, related_name="+")
    set_id = models.BigIntegerField(null=True)
    record_id = models.BigIntegerField()
    by = models.ForeignKey(User, models.PROTECT, null=True, db_index=False, related_name="+")
    details = models.JSONField(default=dict)

    def __str__(self) -> str:
        return self.type


class Feed(models.Model):
    """The last number that an event was given. Its one row is the lock for giving more."""

    last_number = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return f"feed up to {self.last_number}"
