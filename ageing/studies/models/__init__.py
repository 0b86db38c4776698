from ageing.studies.models.sets import Specimen, SpecimenSet
from ageing.studies.models.stays import Stay, StayLog
from ageing.studies.models.studies import SEARCH_FIELDS, STATUS_CHOICES, StoredEvaluation, Study

__all__ = [
    "SEARCH_FIELDS",
    "STATUS_CHOICES",
    "Specimen",
    "SpecimenSet",
    "Stay",
    "StayLog",
    "StoredEvaluation",
    "Study",
]
