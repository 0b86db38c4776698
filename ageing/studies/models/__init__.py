from ageing.studies.models.damage import DamageReport
from ageing.studies.models.mountings import MOUNTINGS, Mounting
from ageing.studies.models.register import RegisterEntry
from ageing.studies.models.sets import Specimen, SpecimenSet
from ageing.studies.models.stays import PendingMove, Stay, StayLog
from ageing.studies.models.studies import (
    SEARCH_FIELDS,
    STATUS_CHOICES,
    Follower,
    StoredEvaluation,
    Study,
)

__all__ = [
    "MOUNTINGS",
    "SEARCH_FIELDS",
    "STATUS_CHOICES",
    "DamageReport",
    "Follower",
    "Mounting",
    "PendingMove",
    "RegisterEntry",
    "Specimen",
    "SpecimenSet",
    "Stay",
    "StayLog",
    "StoredEvaluation",
    "Study",
]
