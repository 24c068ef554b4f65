from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from demometria import InputError, datasets
from demometria.mortality.laws import LAWS, fit_law, law, poisson_deviance
from tests.mortality.test_laws import PARAMETERS

SMOOTH = [name for name in LAWS if name != "piecewise-constant"]
ABRIDGED = [0, 1, *range(5, 90, 5)]


def denmark(sex, ages=slice(0, 98)):
    return datasets.denmark_deaths(sex).loc[ages, 2012], datasets.denmark_exposure(sex).loc[
        ages, 2012
    ]


@pytest.mark.parametrize("name", SMOOTH)
@pytest.mark.parametrize("ages", [range(90), ABRIDGED], ids=["single", "abridged"])
def test_a_law_is_recovered_from_its_own_table(name, ages):
    table = law(name, **PARAMETERS[name]).life_table(ages)
    fit = fit_law(name, table.dx, table.Lx, open_ended=True)
    assert fit.law.parameters == pytest.approx(PARAMETERS[name], rel=1e-4, abs=0)
    assert fit.deviance < 1e-5


def test_gompertz_is_recovered_from_lifetimes_drawn_by_scipy():
    lives = stats.gompertz(3e-5 / 0.1, scale=10).rvs(100_000, random_state=0)
    ages = range(0, 125, 5)
    deaths = pd.Series({x: ((lives >= x) & (lives < x + 5)).sum() for x in ages})
    exposure = pd.Series({x: (lives - x).clip(0, 5).sum() for x in ages})
    fit = fit_law("gompertz", deaths, exposure)
    assert np.log(fit.law.c) == pytest.approx(0.1, rel=0.01)
    assert fit.deviance < stats.chi2(fit.degrees_of_freedom).ppf(0.99)


@pytest.mark.parametrize("name", LAWS)
def test_danish_fits_are_peaks_of_the_poisson_likelihood(name):
    deaths, exposure = denmark("male")
    fit = fit_law(name, deaths, exposure)

    def log_likelihood(it):
        return stats.poisson.logpmf(deaths, exposure * it.death_rate(deaths.index)).sum()

    assert fit.log_likelihood == pytest.approx(log_likelihood(fit.law), rel=1e-9)
    assert fit.aic == pytest.approx(2 * (99 - fit.degrees_of_freedom) - 2 * fit.log_likelihood)
    nearby = []
    for key, value in fit.law.parameters.items():
        for factor in (1.002, 0.998):
            # Lambert's peak lies on the edge of the parameters that make a law.
            with suppress(InputError):
                nearby.append(
                    log_likelihood(law(name, **fit.law.parameters | {key: value * factor}))
                )
    assert len(nearby) >= len(fit.law.parameters)
    assert max(nearby) < fit.log_likelihood


def test_constant_hazards_are_deaths_over_exposure():
    deaths, exposure = {60: 10, 70: 20, 80: 30}, {60: 1000, 70: 800, 80: 200}
    fit = fit_law("constant", deaths, exposure)
    assert fit.expected.tolist() == pytest.approx([30, 24, 6])
    assert fit.deviance == pytest.approx(2 * np.dot([10, 20, 30], np.log([1 / 3, 20 / 24, 5])))
    assert np.sign(fit.residuals).tolist() == [-1, -1, 1]
    steps = fit_law("piecewise-constant", deaths, exposure, breaks=[60, 80])
    assert steps.law.rates.to_dict() == pytest.approx({60: 30 / 1800, 80: 0.15})
    assert steps.degrees_of_freedom == 1


def test_falling_rates_leave_gompertz_flat_and_weibull_falling():
    deaths, exposure = denmark("male", slice(0, 10))
    flat = fit_law("gompertz", deaths, exposure).law
    assert (flat.B, flat.c) == pytest.approx((deaths.sum() / exposure.sum(), 1), rel=1e-4)
    assert -1 < fit_law("weibull", deaths, exposure).law.m < 0


def test_groups_without_deaths_count_and_those_without_exposure_do_not():
    fit = fit_law("constant", [0, 6, 0], [100, 200, 0])
    assert (fit.law.mu, fit.degrees_of_freedom) == (pytest.approx(0.02), 1)


@pytest.mark.parametrize("name", ["gompertz", "lambert", "siler"])
def test_a_search_that_has_not_settled_is_an_error(name):
    with pytest.raises(InputError, match=f"{name} fit to ages 0-98 did not converge"):
        fit_law(name, *denmark("female"), max_steps=2)


@pytest.mark.parametrize(
    ("name", "deaths", "exposure", "options", "message"),
    [
        ("gompertz", [0, 0, 0], [9, 9, 9], {}, "deaths is 0 at every age"),
        ("gompertz", [0, 0, 4], [9, 9, 9], {}, "too few for the 2 parameters"),
        ("siler", [1, 2, 4], [9, 9, 9], {}, "too few for the 5 parameters"),
        ("gompertz", [1, 2, 4], [9, 0, 9], {}, "exposure is zero at age 1"),
        ("gompertz", [1, None, 4], [9, 9, 9], {}, "deaths is missing at age 1"),
        ("gompertz", [1, 2], [9, 9, 9], {}, "same groups"),
        ("gompertz", [1, 2], [9, 9], {"breaks": [0]}, "breaks is for the piecewise"),
        ("piecewise-constant", [1, 2], [9, 9], {"breaks": [1]}, "must begin at age 0"),
        ("piecewise-constant", [1, 0], [9, 9], {}, "is zero at age 1.*merge"),
        ("logistic", [1, 2], [9, 9], {}, "name must be one of"),
    ],
)
def test_bad_input_is_named(name, deaths, exposure, options, message):
    with pytest.raises(InputError, match=message):
        fit_law(name, deaths, exposure, **options)


def test_deaths_that_were_impossible_are_an_error():
    with pytest.raises(InputError, match="expected is zero at age 1"):
        poisson_deviance([1, 2], [1, 0])


@pytest.mark.parametrize("name", ["gompertz", "piecewise-constant"])
def test_swapped_counts_and_exposure_in_thousands_are_refused(name):
    deaths, exposure = pd.Series({60: 100, 61: 110}), pd.Series({60: 10_000, 61: 10_000})
    for given in ((exposure, deaths), (deaths, exposure / 1000)):
        with pytest.raises(InputError, match=r"swapped.*thousands"):
            fit_law(name, *given)


def test_a_few_deaths_may_exceed_their_exposure():
    assert fit_law("constant", {109: 2}, {109: 0.4}).law.mu == pytest.approx(5)
