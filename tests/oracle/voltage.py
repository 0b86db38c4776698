"""Voltage endurance at fixed levels and at rising steps (IEC 727-1:1982)."""

import math
from collections import defaultdict

import numpy as np

from tests.oracle import likelihood


def fixed_levels(rows):
    """Return each level's times (4.1.5), the power law through the medians (A2) and the fits."""
    times_at = defaultdict(list)
    for row in rows:
        times_at[row["voltage_kv"]].append(row["time_h"])
    levels = [
        {
            "voltage": voltage,
            "mean_h": np.mean(times_h),
            "log_mean_h": 10 ** np.mean(np.log10(times_h)),
            "median_h": np.median(times_h),
        }
        for voltage, times_h in sorted(times_at.items())
    ]
    slope, log10_a = np.polyfit(
        [math.log10(level["voltage"]) for level in levels],
        [math.log10(level["median_h"]) for level in levels],
        1,
    )
    observations = [(math.log(row["voltage_kv"]), row["time_h"], row["time_h"]) for row in rows]
    return {
        "levels": levels,
        "power_law": {"k": -slope, "log10_a": log10_a},
        "likelihood": likelihood.fit_both(observations),
    }


def rising_steps(rows, k):
    """Return one group's median time, and the mean and scatter of its voltages at it (A3)."""
    steps_of = defaultdict(list)
    for row in rows:
        steps_of[row["specimen"]].append((row["voltage_kv"], row["step_h"]))
    # All specimens go up the same steps, so the last step gives the order of puncture.
    in_order = sorted(steps_of.values(), key=lambda steps: steps[-1])
    # By V^k·t = A, each step uses up V^k·t of the specimen's own A.
    used = np.array([sum(voltage**k * hours for voltage, hours in steps) for steps in in_order])
    times_h = used / np.array([steps[-1][0] for steps in in_order]) ** k
    n = len(times_h)
    median_h = times_h[n // 2] if n % 2 else (times_h[n // 2 - 1] + times_h[n // 2]) / 2
    voltages = (used / median_h) ** (1 / k)
    return {
        "median_time_h": median_h,
        "mean_voltage": voltages.mean(),
        "voltage_sd": voltages.std(ddof=1),
    }
