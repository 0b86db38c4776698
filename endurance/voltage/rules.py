"""Findings on a voltage study's programme and conditions."""

from collections.abc import Iterator, Sequence

from endurance.findings import Finding, Rule, Severity
from endurance.voltage.laws import NO_TREND_REASON, Points
from endurance.voltage.observations import Level, SteppedGroup
from endurance.voltage.settings import Settings
from endurance.wording import count, number, rough_hours, series

MIN_LEVELS = 3
ADVISED_SPECIMENS = 3
# The aim is 1000:1. Within a factor of ten of it is near enough.
LIFE_RATIOS = (100, 10_000)
SHARE_OF_INTENDED_LIFE = 0.05
HELD_WITHIN = 0.02
BRIEFLY_WITHIN = 0.05
SAME_TEMPERATURE_K = 5

FEW_LEVELS = Rule("too_few_levels", Severity.ERROR, "Too few levels")
SINGLE_SPECIMENS = Rule("too_few_specimens", Severity.ERROR, "Too few specimens")
SMALL_LEVEL = Rule("small_level", Severity.WARNING, "Small levels")
NO_TREND = Rule("no_ageing_trend", Severity.ERROR, "No ageing trend")
NO_LAW = Rule("law_not_fitted", Severity.ERROR, "The law cannot be fitted")
LIFE_RANGE = Rule("life_range_far_from_1000", Severity.WARNING, "Lives far from 1000:1")
SHORT_LIFE = Rule("lowest_level_too_short", Severity.WARNING, "Lowest level too short")
VOLTAGE_OFF = Rule("voltage_off", Severity.WARNING, "Voltage over 2 % off")
SWING = Rule("voltage_swing", Severity.WARNING, "Voltage over 5 % off")
TEMPERATURES = Rule("test_temperatures_differ", Severity.WARNING, "Temperatures differ")


def programme_findings(
    voltages: Sequence[float], points: Points, settings: Settings, *, no_trend: bool
) -> Iterator[Finding]:
    """Yield findings on the number of levels and the range of their lives (IEC 60727-1, 4.1.3).

    `voltages` has one for each set, and `points` one for each set that is finished.
    """
    if (levels := len(set(voltages))) < MIN_LEVELS:
        yield FEW_LEVELS.finding(
            f"The study has {count(levels, 'voltage level')}; a line needs at least {MIN_LEVELS}.",
            "Add levels; four are advised.",
            clause="4.1.3",
            parameters={"levels": levels, "min_levels": MIN_LEVELS},
        )
    if no_trend:
        yield NO_TREND.finding(NO_TREND_REASON, "Check each level's voltage and times.")
    elif len(points) == len(voltages) and points:
        yield from _life_findings(points, settings)


def size_findings(levels: Sequence[Level], settings: Settings) -> Iterator[Finding]:
    """Yield a finding on levels with under three specimens, which is our own limit.

    IEC 60727-1 asks for enough to give statistical accuracy, and names no number. One specimen
    shows nothing of the scatter, so it is an error if fewer than three levels have more.
    """
    small = [each for each in levels if len(each.counted) < ADVISED_SPECIMENS]
    if not small:
        return
    single = [each for each in small if len(each.counted) < 2]
    replicated = {each.voltage for each in levels if each not in single}
    if single and len(replicated) < MIN_LEVELS:
        rule, short, need = SINGLE_SPECIMENS, single, "no second specimen, so no scatter is known"
    else:
        rule, short, need = SMALL_LEVEL, small, f"fewer than {ADVISED_SPECIMENS} specimens"
    voltages = [each.voltage for each in short]
    yield rule.finding(
        f"The {'level' if len(short) == 1 else 'levels'} at {series(map(settings.text, voltages))} "
        f"{'has' if len(short) == 1 else 'have'} {need}.",
        "Test more specimens there. Times under voltage scatter widely.",
        parameters={"voltages": voltages, "unit": settings.unit},
    )


def _life_findings(points: Points, settings: Settings) -> Iterator[Finding]:
    times_h = [h for _, h in points]
    ratio = max(times_h) / min(times_h)
    if len(points) > 1 and not LIFE_RATIOS[0] <= ratio <= LIFE_RATIOS[1]:
        yield LIFE_RANGE.finding(
            f"The longest life is {number(float(f'{ratio:.3g}'))} times the shortest; about 1000 "
            "is advised.",
            "Add a lower or a higher level."
            if ratio < LIFE_RATIOS[0]
            else "Check that the highest level ages the specimens as the others do.",
            clause="4.1.3",
            parameters={"life_ratio": ratio},
        )
    lowest, life_h = min(points)
    intended_h = settings.intended_life_h
    if intended_h and life_h < SHARE_OF_INTENDED_LIFE * intended_h:
        yield SHORT_LIFE.finding(
            f"Life at the lowest level, {settings.text(lowest)}, is {rough_hours(life_h)}: under "
            f"5 % of the intended {rough_hours(intended_h)}.",
            "Add a lower level, if need be at a higher frequency.",
            clause="4.1.3",
            parameters={
                "voltage": lowest,
                "unit": settings.unit,
                "life_h": life_h,
                "intended_life_h": intended_h,
            },
        )


def condition_findings(
    sets: Sequence[Level | SteppedGroup], settings: Settings
) -> Iterator[Finding]:
    """Yield warnings on the measured voltages and on the test temperatures.

    A voltage may be 2 % off, or briefly 5 % (IEC 60727-1, 10.3). Results at different temperatures
    are not comparable (8); the tolerance of 5 K is our own.
    """
    for each in sets:
        # Rounded, so that exactly 2 % is within the limit.
        errors = [(round(abs(m.voltage / m.wanted - 1), 9), m) for m in each.measured]
        broken = [(e, m) for e, m in errors if e > (BRIEFLY_WITHIN if m.brief else HELD_WITHIN)]
        if broken:
            error, worst = max(broken, key=lambda pair: pair[0])
            yield (SWING if error > BRIEFLY_WITHIN else VOLTAGE_OFF).finding(
                f"In place of {settings.text(worst.wanted)}, {settings.text(worst.voltage)} was "
                f"measured: {number(100 * error)} % off.",
                "Hold the voltage within 2 %, and brief swings within 5 %.",
                clause="10.3",
                parameters={
                    "wanted_voltage": worst.wanted,
                    "measured_voltage": worst.voltage,
                    "unit": settings.unit,
                    "deviation_percent": 100 * error,
                },
            )
    temperatures_c = sorted({each.temperature_c for each in sets if each.temperature_c is not None})
    if temperatures_c and temperatures_c[-1] - temperatures_c[0] > SAME_TEMPERATURE_K:
        yield TEMPERATURES.finding(
            f"The levels were tested at {series(map(number, temperatures_c))} °C.",
            "Keep each temperature as a study of its own.",
            clause="8",
            parameters={"temperatures_c": temperatures_c},
        )
