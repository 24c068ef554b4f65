import calendar

import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria import InputError, datasets
from demometria.fertility.months import calendar_factors

SEASON = np.array([95, 98, 100, 106, 111, 107, 104, 98, 97, 96, 93, 95]) / 100
ENGLISH = [0.96, 1.05, 1.08, 1.08, 1.08, 0.95, 0.80]


def built_day_by_day(start="1971-01", end="1979-12", weights=(1,) * 7):
    """Births with a level trend of 100 a day, and a known season and week."""
    days = pd.date_range(start, pd.Period(end).end_time)
    daily = 100 * SEASON[days.month - 1] * np.array(weights)[days.day_of_week]
    return pd.Series(daily).groupby(days.to_period("M")).sum()


def test_calendar_factors_count_the_days_of_every_kind_of_month():
    months = pd.period_range("1890-01", "1920-12", freq="M")
    counted = [
        sum(ENGLISH[k] for day, k in calendar.Calendar().itermonthdays2(m.year, m.month) if day)
        for m in months
    ]
    factors = calendar_factors(months, weekday_weights=ENGLISH)
    assert (factors * 365.25 / 12).tolist() == pytest.approx(counted)


def test_weekday_weights_may_be_counts_under_names_in_any_order():
    months = pd.period_range("1979-01", periods=12, freq="M")
    names = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
    counts = (1700 * pd.Series(ENGLISH, names)).sort_index()
    pd.testing.assert_series_equal(
        calendar_factors(months, weekday_weights=counts),
        calendar_factors(months, weekday_weights=ENGLISH),
    )


@pytest.mark.parametrize("settings", [{}, {"window": 3}, {"window": 7}, {"average": "mean"}])
def test_a_known_season_and_week_are_recovered(settings):
    births = built_day_by_day("1970-08", "1980-03", ENGLISH)
    result = dm.seasonal_adjust(births, weekday_weights=ENGLISH, **settings)
    assert result.coefficients.index.tolist() == list(range(1970, 1981))
    assert result.coefficients.columns.tolist() == list(range(1, 13))
    assert np.allclose(result.coefficients, SEASON)
    assert np.allclose(result.adjusted, 100 * 365.25 / 12)
    assert np.flatnonzero(result.trend.isna()).tolist() == [0, 1, 114, 115]


def test_a_straight_trend_is_not_taken_for_a_season():
    births = built_day_by_day() * np.linspace(1, 2, 108)
    assert np.allclose(dm.seasonal_adjust(births).coefficients, SEASON, atol=1e-5)


def test_a_freak_month_stays_in_the_series_and_out_of_the_coefficients():
    births = built_day_by_day()
    births["1975-05"] *= 1.5
    result = dm.seasonal_adjust(births)
    assert np.allclose(result.coefficients, SEASON)
    assert result.adjusted["1975-05"] / result.adjusted["1975-04"] == pytest.approx(1.5)
    assert dm.seasonal_adjust(births, average="mean").coefficients.loc[1975, 5] > 1.11 + 0.1


def test_each_window_serves_its_middle_year_and_the_ends_are_frozen():
    births = datasets.denmark_births()["1970-04":"1980-11"]
    result = dm.seasonal_adjust(births)
    assert result.frozen_years == (1970, 1971, 1972, 1978, 1979, 1980)
    for year in range(1970, 1981):
        middle = min(max(year, 1973), 1977)
        alone = dm.seasonal_adjust(births[str(middle - 2) : str(middle + 2)]).coefficients
        assert np.allclose(result.coefficients.loc[year], alone.loc[middle], rtol=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_coefficients_average_one_whatever_the_unit_and_the_order(seed):
    births = built_day_by_day().map(np.random.default_rng(seed).poisson)
    coefficients = dm.seasonal_adjust(births).coefficients
    assert np.allclose(coefficients.mean(axis=1), 1)
    in_thousands_by_date = (births / 1000).to_timestamp()[::-1]
    assert np.allclose(dm.seasonal_adjust(in_thousands_by_date).coefficients, coefficients)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda b: b.drop("1975-03"), "births lacks 1975-03. Fill"),
        (lambda b: b[b.index.year != 1975], "lacks 1975-01 and 11 more"),
        (lambda b: b.mask(b.index == "1975-03"), "births is missing at .*1975-03"),
        (lambda b: b.mask(b.index == "1975-03", -1), "births is negative at .*1975-03"),
        (lambda b: pd.concat([b, b[-1:]]), "repeats 1979-12"),
        (lambda b: b[:59], "at least 5 whole calendar years.*holds 4"),
        (lambda b: b[1:61], "1971-02 to 1976-01 holds 4"),
        (lambda b: b[3:5], "holds 0"),
        (lambda b: b[:0], "births is empty"),
        (lambda b: b.tolist(), "labelled by month"),
        (lambda b: b.groupby(b.index.asfreq("Q")).sum(), "labelled by month"),
        (lambda b: b.to_frame(), "select one column"),
        (lambda b: b * 0, "too few or too erratic around 1973"),
    ],
)
def test_faulty_births_are_refused(spoil, message):
    with pytest.raises(InputError, match=message):
        dm.seasonal_adjust(spoil(built_day_by_day()))


@pytest.mark.parametrize(
    "settings",
    [
        {"window": 4},
        {"window": 1},
        {"iterations": 0},
        {"average": "mode"},
        {"weekday_weights": [1] * 6},
        {"weekday_weights": [0] * 7},
        {"weekday_weights": dict.fromkeys("abcdefg", 1)},
    ],
)
def test_faulty_settings_are_named(settings):
    with pytest.raises(InputError, match=next(iter(settings))):
        dm.seasonal_adjust(built_day_by_day(), **settings)
