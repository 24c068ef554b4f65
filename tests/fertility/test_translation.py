"""Each translation formula where it is exact, and where it breaks. All surfaces are simulated."""

import pytest

from demometria import InputError
from demometria.fertility import translation as tr
from demometria.fertility.moments import by_cohort, moments
from demometria.fertility.simulated import cohort_surface, period_surface, ramp

YEARS = range(1985, 2034)


def near(value):
    return pytest.approx(value, abs=2e-4)


def falling(time):
    return 2 - 0.02 * (time - 1972)


def straight_rates(early_slope, late_slope):
    """Every rate is a straight line. The cohort of 1975 has one child at 24 and one at 34."""
    early = cohort_surface(YEARS, quantum=lambda g: 1 + early_slope * (g - 1975), mean=24)
    return early + cohort_surface(YEARS, quantum=lambda g: 1 + late_slope * (g - 1975), mean=34)


def level_and_trend(table, at):
    slope = (table.loc[at + 1] - table.loc[at - 1]) / 2
    trend = {"mean": table["mean"][at], "mean_change": slope["mean"], "tfr_change": slope["tfr"]}
    return table["tfr"][at], trend


def test_a_rising_mean_age_6_7_9_15():
    seen = moments(straight_rates(-0.02, 0.02))
    A, trend = level_and_trend(seen, 2000)
    assert tr.ryder_period_tfr(2, mean_change=0.1) == near(A)
    assert tr.keilman_period_tfr(2, mean=29, mean_change=0.1) == near(A)
    assert tr.ryder_cohort_tfr(A, mean_change=0.1) == near(2)
    assert tr.keilman_cohort_tfr(A, **trend) == near(2)


def test_a_changing_variance_and_level_1():
    asfr = cohort_surface(
        [2000], quantum=falling, mean=28, sd=lambda g: (16 + 0.4 * (g - 1972)) ** 0.5
    )
    s = tr.ryder_period_tfr(2, mean_change=0, tfr_change=-0.02, variance_change=0.4)
    assert s == near(asfr[2000].sum()) != 2


def test_a_falling_level_10_14_16():
    seen = moments(cohort_surface([2000], quantum=falling, mean=28)[2000])
    trend = {"mean": 28, "tfr_change": -0.02}
    assert tr.keilman_period_tfr(falling(2000), **trend) == near(seen["tfr"])
    assert tr.keilman_period_mean(falling(2000), variance=16, **trend) == near(seen["mean"])
    cohorts = moments(by_cohort(period_surface(YEARS, quantum=falling, mean=28)))
    assert tr.keilman_cohort_tfr(falling(1976), **trend) == near(cohorts["tfr"][1976])


def test_both_changing_with_straight_rates_11_17():
    asfr = straight_rates(-0.01, 0.005)
    # The cohort born in 2000 has 0.75 children at 24 and 1.125 at 34.
    B, dB, M = 1.875, -0.005, 30
    dM = (24 * -0.01 + 34 * 0.005 - dB * M) / B
    A = tr.keilman_period_tfr(B, mean=M, mean_change=dM, tfr_change=dB)
    assert near(asfr[2000].sum()) == A
    A, trend = level_and_trend(moments(asfr), 2000)
    assert tr.keilman_cohort_tfr(A, **trend) == near(B)


def test_the_series_is_exact_for_straight_rates_12_13():
    asfr = straight_rates(-0.01, 0.005)
    cohorts, columns = by_cohort(asfr), ["tfr", "mean"]
    assert tr.to_period(cohorts, [2000]).loc[2000].tolist() == near(
        moments(asfr).loc[2000, columns].tolist()
    )
    assert tr.to_cohort(asfr, [1975]).loc[1975].tolist() == near([2, 29])


@pytest.mark.parametrize("c", [0.1, 0.25, 0.5])
def test_a_sliding_schedule_breaks_ryder_by_the_square_of_its_pace(c):
    true = cohort_surface([2000], mean=lambda g: 28 + c * (g - 1972))[2000].sum()
    assert true - tr.ryder_period_tfr(2, mean_change=c) == near(2 * c**2 / (1 + c))


def test_two_straight_trends_break_11_and_17_but_not_the_longer_series():
    paths = {"quantum": falling, "mean": lambda time: 28 + 0.1 * (time - 1972)}
    asfr = cohort_surface(range(1975, 2041), **paths)
    short = tr.keilman_period_tfr(1.44, mean=30.8, mean_change=0.1, tfr_change=-0.02)
    assert short - asfr[2000].sum() > 0.09
    assert tr.to_period(by_cohort(asfr), [2000], degree=3)["tfr"][2000] == near(2 / 1.1)

    asfr = period_surface(range(1960, 2030), **paths)
    true = moments(by_cohort(asfr))["tfr"][1972]
    A, trend = level_and_trend(moments(asfr), 1972)
    assert tr.keilman_cohort_tfr(A, **trend) - true > 0.09
    assert tr.to_cohort(asfr, [1972], degree=4)["tfr"][1972] == near(true)


def test_a_trend_that_stops_breaks_the_forecast():
    asfr = period_surface(range(1970, 2050), quantum=ramp(2, 1.5, start=1975, end=2005))
    forecast = tr.to_cohort(asfr.loc[:, 1985:1995], [1990])["tfr"][1990]
    assert moments(by_cohort(asfr))["tfr"][1990] - forecast > 0.4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tr.ryder_period_tfr(2, mean_change=1), "mean_change is 1"),
        (lambda: tr.ryder_cohort_tfr(2, mean_change=1), "mean_change is 1"),
        (lambda: tr.keilman_period_tfr(2, mean=28, mean_change=1.5), "mean_change is 1.5"),
        (lambda: tr.keilman_cohort_tfr(2, mean=28, tfr_change=-0.1), "cannot last"),
        (lambda: tr.to_cohort(period_surface([2000]), [1980]), "degree 1 needs 2"),
        (lambda: tr.to_cohort(period_surface(YEARS), [1980], degree=9), "degree must be"),
        (lambda: tr.to_cohort(period_surface(YEARS, quantum=falling), [2100]), "cohort 2100"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
