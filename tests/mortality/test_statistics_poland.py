import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria.mortality.graduation import fit_old_ages, smooth, smoothing_weights
from demometria.mortality.statistics_poland import (
    migration_correction,
    statistics_poland_table,
    triangle_probabilities,
)

SEVEN = [-0.09524, 0.14286, 0.28571, 0.33333, 0.28571, 0.14286, -0.09524]
NINE = [-0.09091, 0.06061, 0.16883, 0.23377, 0.25541, 0.23377, 0.16883, 0.06061, -0.09091]

SMALL = {
    "lower": pd.DataFrame({2016: [40, 3, 2], 2017: [36, 5, 1]}),
    "upper": pd.DataFrame({2016: [6, 2, 1], 2017: [4, 4, 2]}),
    "population": pd.DataFrame(
        {2016: [950, 940, 930], 2017: [956, 931, 940], 2018: [970, 941, 924]}
    ),
    "births": pd.Series({2016: 1000, 2017: 1010}),
    "year": 2017,
}


def stationary_counts(survival):
    """The counts of a closed population with this survival, born in the middle of each year."""
    alive = 100_000 * survival(np.arange(0, 91.5, 0.5))
    columns = {"lower": -np.diff(alive)[::2], "upper": -np.diff(alive)[1::2]}
    columns["population"] = alive[1::2]
    counts = {k: pd.DataFrame(dict.fromkeys([2016, 2017, 2018], v)) for k, v in columns.items()}
    return counts | {"births": {2016: 100_000, 2017: 100_000}, "year": 2017}


def weibull(x):
    return np.exp(-((x / 70) ** 4))


@pytest.mark.parametrize(
    ("age", "first", "printed"),
    [
        (1, 1, [0.88571, 0.25714, -0.08571, -0.14286, 0.08571]),
        (2, 1, [0.25714, 0.37143, 0.34286, 0.17143, -0.14286]),
        (3, 1, [-0.08571, 0.34286, 0.48571, 0.34286, -0.08571]),
        (4, 1, SEVEN),
        (29, 26, SEVEN),
        (30, 26, NINE),
        (89, 85, NINE),
    ],
)
def test_the_printed_weights(age, first, printed):
    assert smoothing_weights(age).round(5).to_dict() == dict(enumerate(printed, first))


def test_smoothing_keeps_a_parabola_and_the_ends():
    qx = pd.Series(0.001 + 4e-5 * np.arange(101.0) ** 2)
    qx[0], qx[94] = 0.2, 0.9
    np.testing.assert_allclose(smooth(qx), qx, rtol=1e-10)


def test_three_rounds_are_three_passes():
    qx = pd.Series(np.random.default_rng(0).uniform(0.1, 0.2, 101))
    once = smooth(qx, rounds=1)
    assert once[50] == pytest.approx(qx.loc[46:54] @ NINE, abs=1e-5)
    assert once.loc[90:].equals(qx.loc[90:])
    np.testing.assert_allclose(smooth(qx), smooth(smooth(once, rounds=1), rounds=1))


def test_smoothing_a_lone_death_gives_no_negative_risk():
    assert smooth(pd.Series(np.arange(101) == 10) * 0.01).min() == 0


def test_the_fit_recovers_a_known_curve():
    b = (0.01, 2e-4, 1e-5, -3e-7, 1e-8, 2e-10)
    ages = np.arange(40, 121)
    lx = pd.Series(1000 * np.exp(-np.polyval(b[::-1], ages)), ages)
    curve = fit_old_ages(lx.loc[:85], radix=1000)
    assert curve.coefficients == pytest.approx(b, rel=1e-6)
    np.testing.assert_allclose(curve.survivors(ages), lx, rtol=1e-8)
    assert curve.probabilities([100])[100] == pytest.approx(1 - lx[101] / lx[100])


def test_the_fit_is_least_squares_in_survivors_not_in_their_logarithm():
    ages = np.arange(40, 90, 5)
    lx = pd.Series(100_000 * weibull(ages) + np.random.default_rng(1).normal(0, 200, 10), ages)
    fitted = fit_old_ages(lx).survivors(ages)
    gradient = ((fitted - lx) * fitted).to_numpy() @ np.vander(ages / 85, 6)
    np.testing.assert_allclose(gradient / 1e10, 0, atol=1e-9)


def test_the_balance_and_the_triangles_by_hand():
    assert migration_correction(**SMALL | {"year": 2016}).tolist() == [4, 10, -4]
    assert migration_correction(**SMALL).tolist() == [4, 6, 2]
    q_lower = np.array([76 / (1000 - 2 + 1010 - 2), 8 / (931 + 3 + 5 + 941 + 5 + 3)])
    q_upper = np.array([10 / (950 - 5 + 956 - 3), 6 / (940 + 2 + 931 - 1)])
    expected = [q_lower, q_upper, q_lower + q_upper - q_lower * q_upper]
    np.testing.assert_allclose(triangle_probabilities(**SMALL).T, expected)


def test_the_whole_method_finds_a_known_law():
    result = statistics_poland_table(**stationary_counts(weibull))
    ages = np.arange(121)
    np.testing.assert_allclose(result.table.lx / 100_000, weibull(ages), atol=1e-5)
    assert result.table.ex[0] == pytest.approx(70 * 0.9064025, abs=0.001)  # 70 Γ(5/4)
    assert (result.table.ax.loc[1:119] == 0.5).all()
    assert result.held_from is None


def test_the_first_year_follows_3_38():
    def with_infant_deaths(x):
        return weibull(x) * np.interp(x, [0, 0.5, 1], [1, 0.96, 0.95])

    table = statistics_poland_table(**stationary_counts(with_infant_deaths), radix=1000).table
    assert table.Lx[0] == pytest.approx(960)
    assert table.qx[0] == pytest.approx(0.05)


def test_a_curve_that_turns_round_is_held():
    def turning(x):
        return np.exp(-((x / 60) ** 4) + 0.45 * (x / 60) ** 5)

    true_risks = 1 - turning(np.arange(86, 122)) / turning(np.arange(85, 121))
    assert true_risks.min() < 0
    result = statistics_poland_table(**stationary_counts(turning))
    assert result.held_from == 86 + true_risks.argmax()
    np.testing.assert_allclose(result.table.qx.loc[90:119], true_risks.max())


def test_gaps_above_85_do_no_harm():
    counts = stationary_counts(weibull)
    expected = statistics_poland_table(**counts).table
    counts["lower"].loc[86:] = np.nan
    counts["population"] = counts["population"].loc[:88]
    pd.testing.assert_frame_equal(statistics_poland_table(**counts).table, expected)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"year": 2016}, "lower has no column 2015"),
        ({"year": "2017"}, "year must be a finite number"),
        ({"population": SMALL["population"].drop(columns=2018)}, "population has no column 2018"),
        ({"births": {2017: 1010}}, "one total for 2016"),
        ({"births": {2016: np.nan, 2017: 1010}}, "births is missing at year 2016"),
        ({"upper": -SMALL["upper"]}, "upper is negative at age 0, column 2016"),
        ({"upper": SMALL["upper"].iloc[:2]}, "same groups"),
        ({"lower": SMALL["lower"][2017]}, "lower must be a DataFrame"),
        ({"lower": SMALL["lower"].set_axis([0, 1, 5])}, "skipped an age at age 5"),
        ({"population": SMALL["population"] / 1000}, "at age 1.*units"),
    ],
)
def test_bad_counts(change, message):
    with pytest.raises(dm.InputError, match=message):
        triangle_probabilities(**SMALL | change)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: statistics_poland_table(**SMALL), "lower has no age 85"),
        (lambda: fit_old_ages(weibull(np.arange(85))), "no value at age 85"),
        (lambda: fit_old_ages(np.maximum(80 - np.arange(90), 0)), "is zero at age 80"),
        (lambda: smooth([0.1] * 90), "no value at age 90"),
        (lambda: smooth([2.0] * 100), "above 1 at age 0"),
        (lambda: smooth([0.1] * 100, rounds=1.5), "whole number"),
        (lambda: smoothing_weights(0), "from 1 to 89"),
    ],
)
def test_bad_steps(call, message):
    with pytest.raises(dm.InputError, match=message):
        call()
