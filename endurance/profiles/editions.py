"""The editions whose texts we hold. No value here comes from any other."""

from dataclasses import replace

from endurance.profiles.profile import MATERIAL, WIRE, Profile
from endurance.profiles.tables import CycleColumn, TwistRow, VoltageRow
from endurance.standards import AIMED_CYCLES, INDEX_H

_CYCLE_DAYS = (49, 28, 14, 7, 4, 2, 1)

WIRE_1987 = Profile(
    name="IEC 172:1987",
    standard=WIRE,
    index_h=INDEX_H,
    min_specimens=11,
    advised_specimens=21,
    min_measured_specimens=5,
    group_size=5,
    planned_groups=10,
    groups_before_end_point=2,
    min_cycles=8,
    aimed_cycles=AIMED_CYCLES,
    max_cycles=20,
    last_changed_cycle=None,
    min_life_h=100,
    lowest_life_over_h=5000,
    # From IEC 216-1, 8 a, since a wire's RTI is calculated by that text.
    rti_lowest_life_over_h=2000,
    max_extrapolation_k=25,
    min_temperatures=3,
    advised_temperatures=4,
    graphical_temperatures=4,
    max_step_k=20,
    min_step_k=10,
    cooler_step_k=10,
    min_correlation=0.95,
    oven_tolerance_k=2,
    room_min_c=20,
    room_max_c=30,
    screening_factor=3,
    shapes=("round",),
    twist_table=(
        TwistRow(0.10, 0.25, 0.85, 33),
        TwistRow(0.25, 0.35, 1.7, 23),
        TwistRow(0.35, 0.50, 3.4, 16),
        TwistRow(0.50, 0.75, 7.0, 12),
        TwistRow(0.75, 1.05, 13.5, 8),
        TwistRow(1.05, 1.50, 27.0, 6),
        TwistRow(1.50, 2.15, 54.0, 4),
        TwistRow(2.15, 3.50, 108.0, 3),
    ),
    cycle_table=(
        CycleColumn(105, 109, 130, _CYCLE_DAYS),
        CycleColumn(120, 130, 150, _CYCLE_DAYS),
        CycleColumn(150, 159, 170, _CYCLE_DAYS),
        CycleColumn(180, 189, 200, _CYCLE_DAYS),
        CycleColumn(200, 209, 220, _CYCLE_DAYS),
        CycleColumn(220, 229, 240, _CYCLE_DAYS),
        CycleColumn(240, 249, 260, _CYCLE_DAYS),
    ),
    voltage_table=(
        VoltageRow(0, 0.024, 300),
        VoltageRow(0.024, 0.035, 400),
        VoltageRow(0.035, 0.050, 500),
        VoltageRow(0.050, 0.070, 700),
        VoltageRow(0.070, 0.090, 1000),
        VoltageRow(0.090, 0.130, 1200),
    ),
    clauses={
        "scope": "1",
        "index": "3",
        "twist": "5.1",
        "specimens": "5.3",
        "cycles": "6",
        "temperatures": "6",
        "oven": "6",
        "room": "6",
        "proof_voltage": "7",
        "linearity": "8.3",
    },
)

# The French Table III is followed, because the English one has slipped a row.
WIRE_1981 = replace(
    WIRE_1987,
    name="IEC 172:1981",
    voltage_table=(VoltageRow(0.015, 0.024, 300), *WIRE_1987.voltage_table[1:]),
)

# Our copy lacks this text's table of cycles and leaves the ovens' tolerance to another text, so the
# wire's stand in: the table as an estimate, and the tolerance as what is usual.
MATERIAL_1987 = replace(
    WIRE_1987,
    name="IEC 216-1:1987",
    standard=MATERIAL,
    min_cycles=9,
    max_cycles=None,
    last_changed_cycle=4,
    shapes=(),
    twist_table=(),
    voltage_table=(),
    clauses={
        "specimens": "7",
        "groups": "7.2",
        "cycles": "8",
        "cycle_length": "11.1",
        "temperatures": "8",
        "oven": "",
        "end_point": "12.3",
        "graphical": "12",
        "comparability": "4.3",
        "thickness": "6",
        "ageing_together": "9",
    },
)

EDITIONS = {each.name: each for each in (WIRE_1987, WIRE_1981, MATERIAL_1987)}
USUAL_EDITIONS = {WIRE: WIRE_1987, MATERIAL: MATERIAL_1987}
"""The edition of each standard that applies unless another is chosen."""
