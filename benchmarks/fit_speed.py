"""Our fit timed against lifelines and SurPyval. It needs `pip install -e '.[benchmarks]'`."""

import math
import statistics
import time
from collections.abc import Callable
from importlib.metadata import version

import lifelines
import numpy as np
import pandas
import surpyval

from benchmarks.programmes import SLOPE_K, Design, Programme
from endurance import AgedSet, ForecastInputs, evaluate_wire
from endurance.likelihood.arrhenius import fit_temperatures
from endurance.likelihood.distributions import Distribution
from endurance.likelihood.observations import observe

ROUNDS = 30
# The peers converge badly on 1/K itself, so they are given it centred and scaled.
CENTRE, UNIT = 1 / 503.15, 1e-4

Parameters = tuple[float, float, float]
"""The intercept, slope and sigma of a fit."""


def ours(sets: list[AgedSet], distribution: Distribution) -> Callable[[], Parameters]:
    def fit() -> Parameters:
        model = fit_temperatures(observe(sets), distribution)
        return model.intercept, model.slope, model.sigma

    return fit


def _table(sets: list[AgedSet]) -> pandas.DataFrame:
    rows = [
        ((1 / (aged_set.temperature_c + 273.15) - CENTRE) / UNIT, *life.span_h)
        for aged_set in sets
        for life in aged_set.lives
    ]
    return pandas.DataFrame(rows, columns=["x", "after", "by"])


def _unscaled(intercept: float, slope: float, sigma: float) -> Parameters:
    return intercept - slope / UNIT * CENTRE, slope / UNIT, sigma


def by_lifelines(sets: list[AgedSet], distribution: Distribution) -> Callable[[], Parameters]:
    table = _table(sets)
    lognormal = distribution is Distribution.LOGNORMAL
    fitter = lifelines.LogNormalAFTFitter if lognormal else lifelines.WeibullAFTFitter

    def fit() -> Parameters:
        params = fitter().fit_interval_censoring(table, "after", "by").params_
        location, scale = ("mu_", "sigma_") if lognormal else ("lambda_", "rho_")
        sigma = math.exp(params[scale, "Intercept"] * (1 if lognormal else -1))
        return _unscaled(params[location, "Intercept"], params[location, "x"], sigma)

    return fit


def by_surpyval(sets: list[AgedSet], distribution: Distribution) -> Callable[[], Parameters]:
    table = _table(sets)
    lognormal = distribution is Distribution.LOGNORMAL
    survives = np.isinf(table["by"])
    ends = np.column_stack([table["after"], np.where(survives, table["after"], table["by"])])
    censoring = np.where(survives, 1, 2)
    x = table[["x"]].to_numpy()
    fitter = surpyval.LogNormalAFT if lognormal else surpyval.WeibullAFT

    def fit() -> Parameters:
        first, second, speed = fitter.fit(x=ends, Z=x, c=censoring).params
        if lognormal:
            return _unscaled(first, -speed, second)
        return _unscaled(math.log(first), -speed, 1 / second)

    return fit


def median_times_ms(calls: dict[str, Callable[[], object]]) -> dict[str, float]:
    """Return the median time of each call.

    The calls take turns, so that all meet the same load, and each is timed after a warm-up call.
    """
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(ROUNDS):
        for name, call in calls.items():
            call()
            start = time.perf_counter()
            call()
            times[name].append((time.perf_counter() - start) * 1000)
    return {name: statistics.median(times_ms) for name, times_ms in times.items()}


def main() -> None:
    print(", ".join(f"{name} {version(name)}" for name in ("lifelines", "surpyval", "numpy")))
    programme = Programme(Design(sigma=0.2), seed=0)
    sets = programme.after(programme.duration_h)
    early = programme.after(0.3 * programme.duration_h)
    family = ForecastInputs(family_slope_k=SLOPE_K)
    evaluations: dict[str, Callable[[], object]] = {
        "forecast": lambda: evaluate_wire(early).as_document(),
        "forecast and family": lambda: evaluate_wire(early, forecast_inputs=family).as_document(),
    }
    for distribution in Distribution:
        fits = {
            "ours": ours(sets, distribution),
            "lifelines": by_lifelines(sets, distribution),
            "surpyval": by_surpyval(sets, distribution),
        }
        times = median_times_ms({**fits, **evaluations})
        print(f"\n{distribution.label}: our fit takes {times['ours']:.2f} ms")
        for peer in ("lifelines", "surpyval"):
            difference = np.abs(np.divide(fits[peer](), fits["ours"]()) - 1).max()
            slower = times[peer] / times["ours"]
            print(f"  {peer} takes {slower:.0f} times as long, and agrees to {difference:.0e}")
            for name in evaluations:
                share = times[name] / times[peer]
                print(f"    a whole evaluation with {name} takes {share:.2f} of that time")


if __name__ == "__main__":
    main()
