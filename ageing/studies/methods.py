"""How a test method plugs in. Each registers itself from its own app's `ready`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

from django.core.exceptions import ValidationError
from django.views import View

from accounts.models import User
from ageing.studies.models import Specimen, SpecimenSet, Study
from core.history import Change
from core.validators import Within
from endurance import DataFile, Estimator, Kind, evaluate_material, evaluate_wire
from endurance.protocols import AnyEvaluation
from endurance.thermal.set_rules import ADVISED_SPECIMENS

Calculation = Callable[[], AnyEvaluation]
HoursOverride = Mapping[tuple[int, int], float]
"""By set and cycle, lengths to calculate with in place of the recorded ones."""

MATERIAL_FIELDS = ["test_method", "thickness_mm", "environment"]


class Method(ABC):
    kind: Kind
    title: str
    summary: str
    required_fields: Sequence[str]
    optional_fields: Sequence[str]
    """With the required ones, the fields of a study that only some methods have."""
    help_texts: Mapping[str, str] = {}
    size_help = "At least 11. An odd number is advised, and 21 is usual."
    estimators: Sequence[str] = list(Estimator)
    set_fields: Sequence[str] = ["temperature_c", "cycle_h"]
    """Besides its size, oven and holder."""
    set_help_texts: Mapping[str, str] = {}
    is_standalone = True
    """Otherwise another record starts the study."""
    entry_noun = "cycle"
    continuous = False
    """Only the specimens to be tested leave the oven, and the others age on."""
    set_page: type[View]
    entry_page: type[View]

    @property
    def fields(self) -> list[str]:
        return [*self.required, *self.optional_fields, *["index_h"] * self.kind.has_line]

    @property
    def required(self) -> list[str]:
        return [*self.required_fields, *["expected_ti"] * self.kind.has_line]

    def blank(self, study: Study) -> AnyEvaluation:
        """The evaluation of the study without its sets."""
        return (evaluate_wire if study.wire_batch_id else evaluate_material)([])

    @abstractmethod
    def prepare(self, study: Study, hours_override: HoursOverride | None = None) -> Calculation:
        """Read the study's observations. The calculation that comes back needs no database."""

    @abstractmethod
    def observations(self, study: Study) -> DataFile:
        """As a file would hold them."""

    def entries(self, **filters: Any) -> Iterable[Any]:
        """Its cycles or measurements, without those struck out."""
        return ()

    def cycle_hours(self, entries: Sequence[Any]) -> dict[int, float]:
        """The length of each cycle, from all of one set's entries."""
        return {}

    def correct_hours(
        self, specimen_set: SpecimenSet, number: int, hours: float, *, actor: User, reason: str
    ) -> None:
        raise NotImplementedError

    def entered_hours(self, specimen_set: SpecimenSet) -> dict[int, float]:
        return self.cycle_hours(list(self.entries(specimen_set=specimen_set)))

    @abstractmethod
    def changes(self, set_ids: Sequence[int]) -> list[Change]:
        """The history of the observations on these sets."""

    def study_changes(self, study: Study) -> list[Change]:
        """The history of observations that belong to no set."""
        return []

    def clean(self, study: Study) -> None:  # noqa: B027
        """Refuse or tidy the method's own fields."""

    def clean_set(self, specimen_set: SpecimenSet) -> None:
        """Refuse or complete a set's conditions. Without a cycle length, it takes the proposal."""
        try:
            Within("AGEING_TEMPERATURE")(specimen_set.temperature_c)
        except ValidationError as error:
            raise ValidationError({"temperature_c": error}) from None
        if specimen_set.cycle_h is None:
            proposal = specimen_set.study.cycle_proposal(specimen_set.temperature_c)
            specimen_set.cycle_h = proposal.cycle_h

    def usual_size(self, study: Study) -> int:
        return ADVISED_SPECIMENS

    def changing_specimens(
        self, specimen_set: SpecimenSet, actor: User
    ) -> AbstractContextManager[None]:
        """Surrounds the withdrawal or reinstatement of a specimen."""
        return nullcontext()

    def reinstatement_obstacle(self, specimen: Specimen) -> str | None:
        return None


_methods: dict[str, Method] = {}


def register(*methods: Method) -> None:
    _methods.update({method.kind: method for method in methods})


def all_methods() -> list[Method]:
    return [_methods[kind] for kind in Kind]


def method_for(kind: str) -> Method:
    return _methods[kind]


def method_of(study: Study) -> Method:
    return method_for(study.kind)


def require_kind(study: Study, *kinds: Kind) -> None:
    if study.kind not in kinds:
        raise ValidationError(f"That does not apply to a study of {Kind(study.kind).label}.")


def unused_set_fields(method: Method) -> list[str]:
    return sorted(
        {name for each in all_methods() for name in each.set_fields} - {*method.set_fields}
    )


def unused_study_fields(method: Method) -> list[str]:
    """The fields of a study that belong to other methods only."""
    return sorted({name for each in all_methods() for name in each.fields} - set(method.fields))
