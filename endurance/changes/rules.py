"""The rules of a single-point test (IEC 61858-2, 9.1), and our own on its evidence."""

from collections.abc import Iterator

from endurance.changes.line import TEST_LIFE_H, OriginalLine
from endurance.errors import DataError
from endurance.findings import Finding, Rule, Severity
from endurance.results import SetResult
from endurance.wording import celsius, count, hours, rough_hours

MIN_TEST_OBJECTS = 3
SHORTEST_TEST_H = TEST_LIFE_H[0] / 2
MAX_LIFE_RATIO = 2
MIN_CYCLES = 4

NOT_CONCURRENT = Rule("not_aged_concurrently", Severity.ERROR, "Not aged together")
CYCLES_DIFFER = Rule("cycles_differ", Severity.WARNING, "Cycles differ")
TEST_LIFE = Rule("test_life_outside_1000_2000_h", Severity.WARNING, "Life not 1000 to 2000 h")
REFERENCE_OFF_LINE = Rule(
    "reference_far_from_its_line", Severity.WARNING, "Reference far from its Arrhenius line"
)
UNUSUAL_SLOPE = Rule("slope_unusual", Severity.WARNING, "Unusual slope")
FEW_CYCLES = Rule("failed_in_first_cycles", Severity.WARNING, "Too few cycles")
SHORT_TEST = Rule("test_too_short", Severity.ERROR, "Test far too short")
FEW_OBJECTS = Rule("too_few_specimens", Severity.ERROR, "Too few test objects")


def slope_findings(line: OriginalLine) -> Iterator[Finding]:
    """Yield a warning if the slope seems to be of the wrong logarithm."""
    try:
        line.check_logarithm()
    except DataError as error:
        yield UNUSUAL_SLOPE.finding(
            str(error),
            "Check it against the original report.",
            parameters={"slope_k": line.slope_k, "halving_k": line.halving_k},
        )


def pair_findings(
    reference: SetResult, candidate: SetResult, line: OriginalLine
) -> Iterator[Finding]:
    """Yield findings on how the two sets were aged, and on how long they lasted."""
    at_c = reference.temperature_c
    if at_c != candidate.temperature_c:
        yield NOT_CONCURRENT.finding(
            f"The reference is at {celsius(at_c)}, and the candidate at "
            f"{celsius(candidate.temperature_c)}.",
            "Age both at one temperature, at the same time.",
            clause="9.1",
            parameters={"reference_c": at_c, "candidate_c": candidate.temperature_c},
        )
    pairs = enumerate(zip(reference.cycle_hours, candidate.cycle_hours, strict=False), start=1)
    if differing := [number for number, (a, b) in pairs if abs(a - b) > 0.05 * a]:
        yield CYCLES_DIFFER.finding(
            f"The two sets' hours differ by over 5 %, first in cycle {differing[0]}.",
            "Load and unload them together, or correct the hours.",
            clause="9.1",
            parameters={"cycle_numbers": differing},
        )
    expected_h = line.hours(at_c)
    life_h = reference.time_to_failure_h
    if not TEST_LIFE_H[0] <= expected_h <= TEST_LIFE_H[1]:
        yield TEST_LIFE.finding(
            f"At {celsius(at_c)}, the original Arrhenius line gives {rough_hours(expected_h)}; "
            "1000 to 2000 h are required.",
            "If no temperature of the original programme does, say so as the reason.",
            clause="9.1",
            parameters={
                "ageing_temperature_c": at_c,
                "expected_h": expected_h,
                "min_h": TEST_LIFE_H[0],
                "max_h": TEST_LIFE_H[1],
            },
        )
    if life_h and max(life_h / expected_h, expected_h / life_h) > MAX_LIFE_RATIO:
        yield REFERENCE_OFF_LINE.finding(
            f"The reference lasted {rough_hours(life_h)}, where its original Arrhenius line gives "
            f"{rough_hours(expected_h)}.",
            "Check the test objects, and that the slope is of the natural logarithm.",
            parameters={"life_h": life_h, "expected_h": expected_h},
        )
    if any(0 < (each.cycles_to_failure or 0) < MIN_CYCLES for each in (reference, candidate)):
        yield FEW_CYCLES.finding(
            "A set failed within three cycles, so its life is known only roughly.",
            "If the RTE is near the limit, repeat the test with shorter cycles.",
            parameters={"min_cycles": MIN_CYCLES},
        )


def evidence_findings(
    reference: SetResult, candidate: SetResult, line: OriginalLine
) -> Iterator[Finding]:
    """Yield errors for a test of under half the required life, or of under three test objects.

    An original programme in steps of 20 K may have no temperature for 1000 to 2000 h, so a near
    miss is only a deviation. The number of objects is left to a text that we do not hold.
    """
    expected_h = line.hours(reference.temperature_c)
    life_h = min(expected_h, reference.time_to_failure_h or expected_h)
    if life_h < SHORTEST_TEST_H:
        yield SHORT_TEST.finding(
            f"The reference {'is expected to last' if life_h == expected_h else 'lasted'} "
            f"{rough_hours(life_h)}, which is under half of the required {hours(TEST_LIFE_H[0])}.",
            "Repeat the test at a cooler temperature of the original programme.",
            clause="9.1",
            parameters={"life_h": life_h, "limit_h": SHORTEST_TEST_H},
        )
    if (objects := min(reference.specimens, candidate.specimens)) < MIN_TEST_OBJECTS:
        yield FEW_OBJECTS.finding(
            f"A set has {count(objects, 'test object')}; at least {MIN_TEST_OBJECTS} are needed to "
            "tell a difference from chance.",
            "Repeat the test with as many objects as the system's test procedure asks for.",
            parameters={"specimens": objects, "min_specimens": MIN_TEST_OBJECTS},
        )
