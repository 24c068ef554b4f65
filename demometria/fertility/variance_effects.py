"""Kohler and Philipov's tempo adjustment for a changing spread (Kaloyanov, (20)-(27))."""

from typing import Literal

import numpy as np
import pandas as pd
from scipy.signal import savgol_filter

from demometria import checks
from demometria.checks import Array, InputError
from demometria.fertility import _yearly
from demometria.fertility.moments import moments

_MOST_ROUNDS = 500


def kohler_philipov(
    asfr: pd.DataFrame, *, window: int = 7, too_fast: Literal["error", "gap"] = "error"
) -> pd.DataFrame:
    """The tempo-adjusted TFR of one birth order, allowing for a change in variance.

    Postponement at the pace r = γ + δ (a - ā) (21) distorts the observed mean μ and variance σ².
    With ε = δ / (1 - γ), formulas (23) and (24) give the undistorted ones as ā = μ + ε s² and
    s² = σ² + (ε s²)² + ε κ. But γ = dā/dt and δ = ½ d(ln s²)/dt depend on those in turn, so we
    start from ā = μ and s² = σ², and repeat until nothing moves. Then TFR' = TFR / (1 - γ) (22).
    The observed third central moment stands in for κ.

    Parameters
    ----------
    asfr
        A surface. Graduate five-year groups first, because grouping inflates the variance.
    window
        Each slope is that of a straight line fitted to this odd number of years. The iteration
        magnifies noise, so rough data need a wider window.
    too_fast
        Where γ reaches 1, ``"error"`` refuses the data and ``"gap"`` leaves that whole run of
        years missing, since each year's estimate leans on its neighbours.

    Returns
    -------
    DataFrame
        Years down, and ``adjusted``, ``gamma``, ``delta``, ``mean`` (ā) and ``variance`` (s²)
        across. A year is NaN unless every year of its window has births and a rate at every age.
        The few years next to those are less certain than the rest.

    Examples
    --------
    >>> from demometria.fertility.simulated import period_surface
    >>> asfr = period_surface(
    ...     range(2000, 2011),
    ...     mean=lambda t: 26 + 0.2 * (t - 2000),
    ...     sd=lambda t: 4 * np.exp(0.01 * (t - 2000)),
    ... )
    >>> kohler_philipov(asfr).loc[2005, ["adjusted", "gamma", "delta"]].round(3).tolist()
    [2.0, 0.2, 0.01]
    """
    checks.check_option(too_fast, "too_fast", ("error", "gap"))
    return _estimate(_yearly.with_gaps(asfr, "asfr"), "asfr", window, too_fast)


def _estimate(surface: pd.DataFrame, name: str, window: int, too_fast: str) -> pd.DataFrame:
    if not isinstance(window, int | np.integer) or window < 3 or window % 2 == 0:
        raise InputError(f"window must be an odd number of years, 3 or more, not {window!r}.")
    observed = moments(surface)
    known = observed.notna().all(axis="columns")
    runs = [run for _, run in observed[known].groupby((~known).cumsum()) if len(run) >= window]
    if not runs:
        raise InputError(
            f"{name} has no {window} years in a row with births at several ages and no missing "
            "rate. Give more years, or a narrower window."
        )
    edge = window // 2
    fits = [_iterate(run, name, window, too_fast).iloc[edge:-edge] for run in runs]
    return pd.concat(fits).reindex(observed.index)


def _iterate(observed: pd.DataFrame, name: str, window: int, too_fast: str) -> pd.DataFrame:
    def slope(values: Array) -> Array:
        return np.asarray(savgol_filter(values, window, polyorder=1, deriv=1))

    mu, sigma2 = observed["mean"].to_numpy(), observed["variance"].to_numpy()
    kappa = observed["skewness"].to_numpy() * sigma2**1.5
    a_bar, s2 = mu, sigma2
    for round_ in range(_MOST_ROUNDS):
        gamma, delta = slope(a_bar), slope(np.log(s2)) / 2
        fit = {"gamma": gamma, "delta": delta, "mean": a_bar, "variance": s2}
        if (meaningless := gamma.round(9) >= 1).any():
            if round_ > 0:
                break
            if too_fast == "gap":
                return pd.DataFrame(np.nan, observed.index, ["adjusted", *fit])
            fault = "has a mean age that rises by 1 or more a year"
            remedy = "Then 1 - γ is not positive. Pool rare orders, or leave those years out."
            checks.refuse(observed["mean"], meaningless, name, fault, remedy)
        epsilon = delta / (1 - gamma)
        new_s2 = sigma2 + (epsilon * s2) ** 2 + epsilon * kappa  # (24)
        new_a_bar = mu + epsilon * new_s2  # (23)
        if max(abs(new_a_bar - a_bar).max(), abs(new_s2 - s2).max()) < 1e-9:
            return pd.DataFrame({"adjusted": observed["tfr"] / (1 - gamma), **fit})
        if (new_s2 <= 0).any() or (new_s2 > 100 * sigma2).any():
            break
        a_bar, s2 = new_a_bar, new_s2
    raise InputError(
        f"The iteration does not settle for {name} in {observed.index[0]}-{observed.index[-1]}: "
        f"the variance changes too unevenly for window={window}. Widen the window."
    )


def observed_mean_change(
    *, gamma: float, delta: float, variance: float, gamma_change: float = 0, delta_change: float = 0
) -> float:
    """The yearly rise in the observed mean age, which Bongaarts and Feeney would take for γ.

    μ' = γ - s² / (1 - γ) · [γ' δ / (1 - γ) + δ' + 2 δ²] (25). ``variance`` is s².

    >>> round(observed_mean_change(gamma=0.2, delta=0.02, variance=20), 9)
    0.18
    """
    gamma, delta = checks.as_number(gamma, "gamma"), checks.as_number(delta, "delta")
    if gamma >= 1:
        raise InputError(f"gamma is {gamma:g}, so 1 - γ is not positive. It must be below 1.")
    s2 = checks.as_number(variance, "variance", at_least=0)
    d_gamma = checks.as_number(gamma_change, "gamma_change")
    d_delta = checks.as_number(delta_change, "delta_change")
    return gamma - s2 / (1 - gamma) * (d_gamma * delta / (1 - gamma) + d_delta + 2 * delta**2)


def bongaarts_feeney_bias(
    tfr: float, *, gamma: float, delta: float, variance: float, delta_change: float = 0
) -> float:
    """About how far Bongaarts and Feeney's TFR lies above the quantum, while γ is constant.

    Their r is off by -s² (δ' + 2 δ²) / (1 - γ) (26), and their TFR by TFR / (1 - γ)² times
    that (27). ``tfr`` is the observed one.

    >>> round(bongaarts_feeney_bias(1.6, gamma=0.2, delta=0.02, variance=20), 9)
    -0.05
    """
    r = observed_mean_change(gamma=gamma, delta=delta, variance=variance, delta_change=delta_change)
    return checks.as_number(tfr, "tfr", at_least=0) / (1 - gamma) ** 2 * (r - gamma)
