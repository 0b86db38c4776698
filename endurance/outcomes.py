from endurance.changes.evaluate import SinglePointEvaluation
from endurance.documents import Document
from endurance.evaluation import Evaluation, Kind
from endurance.voltage.results import VoltageEvaluation

Outcome = Evaluation | VoltageEvaluation | SinglePointEvaluation
"""The evaluation of a study of any kind."""


def set_results(document: Document) -> list[Document]:
    """Of its included sets. Each has `id`, `specimens`, `failed` and `time_to_failure_h`."""
    kind = Kind(document["kind"])
    if kind.under_voltage:
        return [*document["levels"], *document["groups"]]
    if kind is Kind.SINGLE_POINT:
        return [each for each in (document["reference"], document["candidate"]) if each]
    return list(document["sets"])


def early_warnings(document: Document) -> list[Document]:
    return list(document["forecast"]["warnings"]) if Kind(document["kind"]).has_line else []
