import numpy as np
import pandas as pd
import pytest

from demometria import InputError, datasets
from demometria.fertility.generation_size import rates_by_age_reached, women_by_age_reached
from demometria.fertility.monthly import backtest_tfr, monthly_denominators, monthly_tfr
from demometria.fertility.months import calendar_factors

FRENCH_G = datasets.load("calot_france_years").set_index("year").G
FRENCH_WEEK = datasets.load("calot_weekdays").set_index("day").France
TABLE_4 = datasets.load("calot_france_months")
TABLE_4.index = pd.PeriodIndex(TABLE_4.month, freq="M")


def test_calendar_factors_and_denominators_of_table_4_to_the_last_digit():
    factors = calendar_factors(TABLE_4.index, weekday_weights=FRENCH_WEEK)
    assert factors.round(3).tolist() == TABLE_4.calendar_factor.tolist()
    denominators = monthly_denominators(FRENCH_G)["1979":"1980"]
    assert denominators.round().tolist() == TABLE_4.denominator.tolist()


@pytest.mark.parametrize("interpolation", ["polynomial", "linear"])
def test_table_4_from_its_births(interpolation):
    printed = TABLE_4[:21]
    factors = calendar_factors(printed.index, weekday_weights=FRENCH_WEEK)
    adjusted = printed.births / factors / printed.coefficient
    table = monthly_tfr(adjusted, FRENCH_G, interpolation=interpolation)
    assert table.tfr.tolist() == pytest.approx(printed.tfr.tolist(), abs=0.002)
    assert table.five_month_mean[2:].tolist() == pytest.approx(
        printed.five_month_mean[2:].tolist(), abs=0.002, nan_ok=True
    )


@pytest.mark.parametrize("years", [2, 5, 6, 13, 14, 60])
def test_a_cubic_is_followed_exactly_but_for_thirty_straight_months_at_each_end(years):
    cubic = np.polynomial.Polynomial([40_000, 300, -20, 0.4])
    G = pd.Series(cubic(np.arange(years) + 0.5), range(1950, 1950 + years))
    curved, straight = (monthly_denominators(G, interpolation=i) for i in ("polynomial", "linear"))
    exact = cubic((np.arange(12 * years) + 0.5) / 12) / 12
    assert np.allclose(curved[30:-30], exact[30:-30], rtol=1e-10)
    assert curved[:30].equals(straight[:30])
    assert curved[-30:].equals(straight[-30:])


def test_straight_lines_follow_a_straight_line_to_both_ends():
    denominators = monthly_denominators({1979: 1266, 1980: 1410}, interpolation="linear")
    assert denominators.tolist() == pytest.approx(list(range(100, 124)))


@pytest.mark.parametrize(
    ("sizes", "message"),
    [
        (FRENCH_G.drop(1975), "year 1976 after 1974"),
        (FRENCH_G.loc[:1979], "generation_size lacks 1980"),
        (FRENCH_G.loc[[1979]], "at least two years"),
        (FRENCH_G.mask(FRENCH_G.index == 1975, 0), "is 0 at year 1975"),
        ({1979: 1, 1980: 1000}, "0 or less at month 1979-01"),
    ],
)
def test_faulty_generation_sizes_are_refused(sizes, message):
    with pytest.raises(InputError, match=message):
        monthly_tfr(TABLE_4.adjusted.dropna(), sizes)


@pytest.fixture(scope="module")
def denmark():
    women = women_by_age_reached(datasets.denmark_population("female"))
    asfr = rates_by_age_reached(datasets.un_fertility("Denmark"))
    return datasets.denmark_births()["1995":"2000"].astype(float), asfr, women


def test_the_backtest_sees_nothing_of_the_future(denmark):
    births, asfr, women = (data.copy() for data in denmark)
    before = backtest_tfr(births, asfr, women).loc[2000]
    births["2000-04":] *= 2
    women.loc[:, 1999:] *= 2
    asfr.loc[30:, 1999:] *= 2
    after = backtest_tfr(births, asfr, women).loc[2000]
    assert (before == after).tolist() == [True] * 3 + [False] * 10


def test_the_backtest_ends_at_the_published_tfr(denmark):
    published = 5 * datasets.un_fertility("Denmark")[2000].sum()
    assert backtest_tfr(*denmark).final.to_dict() == pytest.approx({2000: published}, abs=0.01)


def test_a_series_too_short_to_replay_is_refused(denmark):
    births, asfr, women = denmark
    with pytest.raises(InputError, match="No year can be replayed"):
        backtest_tfr(births[:-1], asfr, women)
