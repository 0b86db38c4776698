"""Aged sets for tests of the calculations."""

from endurance import AgedSet, Cycle, Life


def proof_tested(temperature_c, cycle_h, median_cycle=10, *, specimens=11, **cycle_values):
    """Just over half fail in `median_cycle`, so the median is (median_cycle - 0.5) cycles."""
    failed = tuple(range(1, specimens // 2 + 2))
    cycles = [Cycle(hours=cycle_h, **cycle_values)] * (median_cycle - 1)
    cycles.append(Cycle(hours=cycle_h, failed=failed))
    return AgedSet.from_cycles(temperature_c=temperature_c, specimens=specimens, cycles=cycles)


def unfailed(temperature_c, cycle_h, cycles):
    return AgedSet.from_cycles(
        temperature_c=temperature_c, specimens=11, cycles=[Cycle(hours=cycle_h)] * cycles
    )


def timed(temperature_c, *times_h, censored=()):
    lives = [Life(hours=h) for h in times_h] + [Life(hours=h, failed=False) for h in censored]
    return AgedSet(temperature_c=temperature_c, lives=tuple(lives))


def lasting(temperature_c, life_h):
    return timed(temperature_c, *[life_h] * 11)


def valid_sets():
    return [proof_tested(200, 1176), proof_tested(220, 336), proof_tested(240, 96)]


def codes(evaluation):
    return {finding.code for finding in evaluation.findings}


def finding(evaluation, code):
    (found,) = (each for each in evaluation.findings if each.code == code)
    return found
