"""Moments, cohorts, and the simulated surfaces that the tempo tests rely on."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from demometria import InputError
from demometria.fertility.moments import by_cohort, moments
from demometria.fertility.simulated import cohort_surface, period_surface, ramp

YEARS = range(1960, 2041)


def test_moments_of_a_beta_curve():
    skewness, kurtosis = stats.beta(4, 6).stats("sk")
    found = moments(period_surface([2000], quantum=1.7, mean=29, sd=5)[2000])
    assert found.tolist() == pytest.approx([1.7, 29, 25, skewness, kurtosis], abs=1e-3)


def test_unequal_groups_are_weighted_by_their_width():
    found = moments({20: 0.1, 30: 0.2, 35: 0.0})
    assert found[["tfr", "mean", "variance"]].tolist() == pytest.approx([2, 28.75, 3.75**2])


@pytest.mark.parametrize("build", [period_surface, cohort_surface])
@pytest.mark.parametrize("seed", range(3))
def test_timing_never_changes_a_cohorts_total(build, seed):
    mean, sd = np.random.default_rng(seed).uniform([25, 3.5], [31, 4.8])
    dates = {"start": 1970, "end": 2005}
    asfr = build(YEARS, quantum=1.8, mean=ramp(27, mean, **dates), sd=ramp(4, sd, **dates))
    totals = moments(by_cohort(asfr))["tfr"].dropna()
    assert totals.index.tolist() == list(range(1950, 1986))
    assert totals.to_numpy() == pytest.approx(1.8, abs=1e-3)
    assert (asfr.sum() - 1.8).abs().max() > 0.01


def test_a_cohort_is_labelled_by_its_year_of_birth():
    asfr = cohort_surface(YEARS, quantum=lambda g: 2 - 0.01 * (g - 1970))
    assert moments(by_cohort(asfr))["tfr"][[1960, 1980]].tolist() == pytest.approx([2.1, 1.9], 1e-4)


def test_a_missing_year_leaves_every_cohort_that_crosses_it_missing():
    asfr = period_surface(YEARS).drop(columns=2030)
    assert moments(asfr).loc[2030].isna().all()
    assert moments(by_cohort(asfr))["tfr"].last_valid_index() == 2030 - 56


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: moments({20: 0, 25: 0}), "0 at every age"),
        (lambda: moments(pd.DataFrame({"a": [0.1]})), "calendar years across, but has 'a'"),
        (lambda: moments(pd.DataFrame({2000: [0.1], "2000": [0.1]})), "repeats year 2000"),
        (lambda: by_cohort(period_surface(YEARS).iloc[::5]), "not one year at age 10"),
        (lambda: by_cohort(period_surface([2000])), "has one year"),
        (lambda: period_surface([2000], mean=lambda t: t - 1974), "a year or more each year"),
        (lambda: period_surface([2000], mean=45), "within ages 10-54"),
        (lambda: cohort_surface([2000], quantum=lambda g: g - 1980), "quantum is -0.5"),
        (lambda: period_surface(2000), "years must be"),
        (lambda: ramp(1, 2, start=2000, end=2000), "end must be above"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
