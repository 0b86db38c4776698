from ageing.studies.models.damage import DamageReport
from ageing.studies.models.mountings import MOUNTINGS, Mounting
from ageing.studies.models.sets import Specimen, SpecimenSet
from ageing.studies.models.stays import PendingMove, Stay, StayLog
from ageing.studies.models.studies import SEARCH_FIELDS, STATUS_CHOICES, StoredEvaluation, Study

__all__ = [
    "MOUNTINGS",
    "SEARCH_FIELDS",
    "STATUS_CHOICES",
    "DamageReport",
    "Mounting",
    "PendingMove",
    "Specimen",
    "SpecimenSet",
    "Stay",
    "StayLog",
    "StoredEvaluation",
    "Study",
]
