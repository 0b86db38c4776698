"""Deviations in the wire that a study tests, and in how its pairs were made and proof-tested."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from ageing.studies.loading import sets_of
from ageing.studies.models import SpecimenSet, Study
from endurance import Deviation
from endurance.deviations import DeviationRule
from endurance.wire.tables import Twist
from endurance.wording import count, number, series
from specimens.models import Shape, TwistSpecification

NOT_COVERED = DeviationRule("wire_not_covered", "Wire outside the standard")
PROOF_VOLTAGE = DeviationRule("proof_voltage", "Proof voltage not the table's")
TWIST = DeviationRule("twist", "Twist not the table's")


def wire_deviations(study: Study) -> Iterator[Deviation]:
    """Hold each set's twist and voltage against the tables' values for the batch as it is now."""
    batch, profile = study.wire_batch, study.profile
    if not (batch and study.method.uses_twist_specification):
        return
    if batch.shape not in profile.shapes:
        yield NOT_COVERED.deviation(
            f"The wire is {batch.shape}, and {profile.name} covers only {series(profile.shapes)} "
            "wire.",
            clause=profile.clause("scope"),
            parameters={"shape": batch.shape},
        )
    if batch.shape != Shape.ROUND:
        return
    sets = [each for each in sets_of(study) if not each.exclusion_reason]
    tables = batch.table_values(profile)
    table_voltage = f"{tables.proof_voltage_v} V" if tables.proof_voltage_v else "none"
    if used := _other_values(sets, table_voltage, lambda each: f"{each.proof_voltage_v} V"):
        yield PROOF_VOLTAGE.deviation(
            f"The proof voltage is {used}. For an increase in diameter of "
            f"{number(batch.diameter_increase_mm, 5)} mm, Table III gives {table_voltage}.",
            clause=profile.clause("proof_voltage"),
            parameters={"table_voltage_v": tables.proof_voltage_v},
        )
    table_twist = _twist_text(tables.twist) if tables.twist else "none"
    if used := _other_values(sets, table_twist, _twist_text):
        yield TWIST.deviation(
            f"The pairs were made with {used}. For a diameter of "
            f"{number(batch.nominal_diameter_mm, 5)} mm, Table I gives {table_twist}.",
            clause=profile.clause("twist"),
        )


def _twist_text(twist: Twist | TwistSpecification) -> str:
    return f"{count(twist.twists, 'twist')} at {number(twist.force_n)} N"


def _other_values(
    sets: Sequence[SpecimenSet], wanted: str, describe: Callable[[TwistSpecification], str]
) -> str:
    """List the values other than the wanted one, with their sets unless all sets have the same."""
    by_value = defaultdict(list)
    for each in sets:
        if each.specification and (value := describe(each.specification)) != wanted:
            by_value[value].append(each)
    return "; ".join(
        value if len(some) == len(sets) else f"{value} for the {_sets_text(some)}"
        for value, some in by_value.items()
    )


def _sets_text(sets: Sequence[SpecimenSet]) -> str:
    return f"{'set' if len(sets) == 1 else 'sets'} at {series(sets)}"
