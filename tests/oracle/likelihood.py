"""Maximum likelihood for ln t = intercept + slope·x + sigma·e, by a search without derivatives."""

import numpy as np
from scipy import optimize, stats

ERRORS = {"lognormal": stats.norm, "weibull": stats.gumbel_l}


def fit_both(observations):
    """Fit both distributions to one (x, after_h, by_h) for each specimen.

    An exact time has after_h equal to by_h, and a survivor has an infinite by_h.
    """
    return {name: _fit(observations, error) for name, error in ERRORS.items()}


def _fit(observations, error):
    x, after_h, by_h = np.array(observations).T
    exact = after_h == by_h
    with np.errstate(divide="ignore"):
        log_ends = np.log([after_h, by_h])
    # 1/K varies only in its third digit, which would hide the slope from the search.
    scaled_x = (x - x.mean()) / x.std()

    def minus_log_likelihood(parameters):
        centre, scaled_slope, log_sigma = parameters
        sigma = np.exp(log_sigma)
        z = (log_ends - centre - scaled_slope * scaled_x) / sigma
        if exact.all():
            return -np.log(error.pdf(z[1]) / (sigma * by_h)).sum()
        surviving = error.sf(z)
        return -np.log(surviving[0] - surviving[1]).sum()

    assert exact.all() or not exact.any(), "No case mixes exact times with intervals."
    failed = np.isfinite(by_h)
    start_slope, start_centre = np.polyfit(scaled_x[failed], log_ends[1, failed], 1)
    best = optimize.minimize(
        minus_log_likelihood,
        [start_centre, start_slope, -0.5],
        method="Nelder-Mead",
        options={"xatol": 1e-9, "fatol": 1e-12, "maxfev": 5000},
    )
    assert best.success, best.message
    centre, scaled_slope, log_sigma = best.x
    slope = scaled_slope / x.std()
    return {
        "intercept": centre - slope * x.mean(),
        "slope": slope,
        "sigma": np.exp(log_sigma),
        "log_likelihood": -best.fun,
    }
