"""The stored values behind what a report prints of a study, besides its data and its parameters.

They are free of wording, so that they can be compared with those kept by another version.
"""

from ageing.studies.calibrations import equipment_used
from ageing.studies.models import MOUNTINGS, Study
from endurance.documents import Document, as_document
from reports.records.equipment import study_dates


def printed_records(study: Study) -> Document:
    sets = study.sets.select_related("oven").prefetch_related(MOUNTINGS)
    *dates, tested = study_dates(study)
    return as_document(
        {
            "dates": dates,
            "tested": tested,
            "sets": [
                [each.pk, each.cycle_h, str(each.oven or ""), each.holder_codes] for each in sets
            ],
            "equipment": [
                [use.equipment.code, use.first, use.last, [each.pk for each in use.relied_on]]
                for use in equipment_used(study)
            ],
            # A voltage log, for one, is printed but is no part of the data.
            "observations": len(list(study.method.changes([each.pk for each in sets]))),
        }
    )
