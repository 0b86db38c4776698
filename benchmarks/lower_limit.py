"""How the TI's lower limit, and the F and χ² tests, fare in simulated studies of a known wire.

Run it with `python -m benchmarks.lower_limit [STUDIES]`.
"""

import math
import statistics
import sys
from collections.abc import Iterator
from dataclasses import replace

from benchmarks.programmes import CYCLE_H, TRUE_TI, Design, Programme
from endurance import Evaluation, evaluate_wire

SIGMAS = (0.05, 0.1, 0.2, 0.35)
OTHER_DESIGN = {205: 672.0, 220: 240.0, 235: 96.0}
"""Three temperatures and a longer extrapolation, on which nothing was tuned."""


def finished_studies(design: Design, count: int, estimator: str = "median") -> Iterator[Evaluation]:
    design = replace(design, to_last_failure=estimator != "median")
    for seed in range(count):
        programme = Programme(design, seed)
        yield evaluate_wire(programme.after(programme.duration_h), estimator=estimator)


def margins_k(studies: list[Evaluation]) -> list[float]:
    """Return how far each limit lies below its TI. A missing one counts as infinitely far."""
    return [x.ti - x.ti_lower if x.ti and x.ti_lower else math.inf for x in studies]


def coverage(studies: list[Evaluation]) -> float:
    """Return the share of limits below the true TI. A missing one counts as a miss."""
    return statistics.fmean((each.ti_lower or math.inf) < TRUE_TI for each in studies)


def _false_alarms(studies: list[Evaluation], code: str) -> float:
    made = [x.passed for each in studies for x in each.statistics.checks if x.code == code]
    return statistics.fmean(not passed for passed in made if passed is not None)


def main(count: int) -> None:
    print("design, estimator, sigma: below the true TI; median and least margin; false F; false χ²")
    for name, cycle_h, estimator in (
        ("reference", CYCLE_H, "median"),
        ("reference", CYCLE_H, "log-mean"),
        ("other", OTHER_DESIGN, "median"),
    ):
        for sigma in SIGMAS:
            studies = list(finished_studies(Design(sigma=sigma, cycle_h=cycle_h), count, estimator))
            margins = margins_k(studies)
            print(
                f"{name}, {estimator}, {sigma}: {coverage(studies):.1%}; "
                f"{statistics.median(margins):.2f} K and {min(margins):.2f} K; "
                f"{_false_alarms(studies, 'linearity'):.1%}; "
                f"{_false_alarms(studies, 'scatter'):.1%}"
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
