"""The registry of presenters: for each kind of test, the class that says what is shown of it.

Pages, PDFs, workbooks and the terminal all ask here.
"""

from typing import Any

from endurance import Kind
from endurance.kinds import UnknownKindError
from endurance.protocols import AnyEvaluation
from presentation.charts.chart import Chart
from presentation.presenters import single_point, thermal, voltage
from presentation.presenters.base import Presenter

_PRESENTERS: dict[str, type[Presenter[Any]]] = {
    Kind.WIRE: thermal.WirePresenter,
    Kind.PROOF: thermal.MaterialPresenter,
    Kind.NON_DESTRUCTIVE: thermal.NonDestructivePresenter,
    Kind.DESTRUCTIVE: thermal.DestructivePresenter,
    Kind.VOLTAGE: voltage.FixedVoltagePresenter,
    Kind.RISING_VOLTAGE: voltage.RisingVoltagePresenter,
    Kind.SINGLE_POINT: single_point.SinglePointPresenter,
}


def register(kind: str, presenter: type[Presenter[Any]]) -> None:
    if kind in _PRESENTERS:
        raise ValueError(f"The kind of test “{kind}” already has a presenter.")
    _PRESENTERS[kind] = presenter


def unregister(kind: str) -> None:
    del _PRESENTERS[kind]


def present(
    evaluation: AnyEvaluation, quantity: str = "Value", history: Chart | None = None
) -> Presenter[AnyEvaluation]:
    if evaluation.kind not in _PRESENTERS:
        raise UnknownKindError(f"The kind of test “{evaluation.kind}” has no presenter.")
    return _PRESENTERS[evaluation.kind](evaluation, quantity, history)
