"""The page and report sections that describe a system, a change to it, and the verdict."""

from ageing.changes.models import InsulationSystem, SystemChange
from ageing.changes.results import ChangeResult
from endurance.changes.procedure import Procedure
from endurance.wording import celsius, number, rough_hours
from presentation import blocks
from presentation.blocks import Section
from presentation.sections.single_point import line_facts, rte_headline
from presentation.summary import Facts, Headline


def change_headline(result: ChangeResult) -> Headline:
    if result.procedure is Procedure.A:
        why = "Each modification falls under procedure A, by the answers recorded."
        return Headline.of(result.status, "No test needed", why, word="Accepted")
    return rte_headline(result, result.index_c).with_deviations(result.deviations)


def component_facts(system: InsulationSystem) -> Facts:
    return [
        (
            "Phase insulation",
            f"{system.phase_insulation}, {number(system.phase_thickness_mm, 4)} mm",
        ),
        (
            "Ground insulation",
            f"{system.ground_insulation}, {number(system.ground_thickness_mm, 4)} mm",
        ),
        ("Wire", system.wire),
        ("Conductor", system.get_conductor_display()),
        ("Resin or varnish", system.resin),
    ]


def original_line_facts(system: InsulationSystem) -> Facts:
    lives = (f"{celsius(c)}: {rough_hours(system.line.hours(c))}" for c in system.programme_c)
    study_id = system.line_study_id
    return [
        ("Thermal class", str(system.thermal_class)),
        *line_facts(system.line),
        ("Lives on the original line", "; ".join(lives)),
        ("Source", f"study {study_id}" if study_id else "entered by the laboratory"),
    ]


def change_sections(change: SystemChange) -> list[Section]:
    system = change.system
    procedure = change.procedure
    rows = [
        [
            f"{each.component}: {each}",
            each.procedure,
            each.clause,
            f"{each.reasoning} Agreement: {each.agreement}" if each.agreement else each.reasoning,
        ]
        for each in change.modifications.all()
    ]
    change_blocks: list[blocks.Block] = [
        blocks.table(["Modification", "Procedure", "Clause", "Reasoning"], rows)
    ]
    if procedure:
        verdict = f"The strictest holds: procedure {procedure}, {procedure.label}."
        change_blocks.append(blocks.text(verdict))
    system_fact = ("System", f"{system}: {system.description}")
    return [
        Section(
            "Established system",
            [blocks.facts([system_fact, *original_line_facts(system), *component_facts(system)])],
        ),
        Section("The change", change_blocks),
    ]
