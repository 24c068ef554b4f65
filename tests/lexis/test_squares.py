import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria import InputError, datasets
from demometria.lexis.squares import cohort_events, seasonal_share, triangle_rates

FRANCE = datasets.load("france_marriages_1962").set_index("age")
MONTHS = datasets.load("france_marriage_months_1962").coefficient
EVENTS, WOMEN = FRANCE.marriages.loc[15:31], FRANCE.january
HIS_RATES, EXACT = (
    FRANCE.filter(like=part).dropna().set_axis(["lower", "upper"], axis=1)
    for part in ("rate_", "exact_")
)

# Table 2: the first and the final estimates of A and B. At 29 he slips to 2 200 for 2 184, and
# his final 2 595 and 2 208 would follow from 2 220; the row below is redone with 2 184.
TABLE_2 = {
    15: (440, 700, 464, 726),
    16: (2060, 2040, 2120, 2100),
    17: (4700, 5510, 4786, 5611),
    18: (10570, 10990, 10872, 11304),
    19: (16450, 14500, 16667, 14692),
    20: (18780, 15080, 19128, 15360),
    21: (17650, 15970, 17937, 16229),
    22: (17260, 15580, 17637, 15921),
    23: (15200, 11970, 15193, 11964),
    24: (11200, 8820, 11290, 8890),
    25: (8030, 6360, 8020, 6352),
    26: (5960, 4680, 5962, 4682),
    27: (4300, 3570, 4316, 3583),
    28: (3380, 2660, 3360, 2644),
    29: (2610, 2184, 4803 * 2610 / 4794, 4803 * 2184 / 4794),
    30: (2080, 1710, 2124, 1746),
    31: (1710, 1450, 1703, 1444),
}
# Table 3: the estimate and the true count.
TABLE_3 = {
    1946: (2846, 2786),
    1945: (6886, 7047),
    1944: (16483, 16462),
    1943: (27971, 28018),
    1942: (33820, 33710),
    1941: (33297, 34388),
    1940: (33866, 33832),
    1939: (31114, 30566),
    1938: (23254, 23271),
    1937: (16910, 16699),
    1936: (12314, 12173),
    1935: (8998, 8942),
    1934: (6943, 6960),
    1933: (5239, 5208),
    1932: (4332, 4194),
    1931: (3449, 3502),
}
# Weights whose share is his rounded 0.535: January is at 0.5/12 and December at 11.5/12.
ROUNDED = [11.5 - 12 * 0.535, *[0] * 10, 12 * 0.535 - 0.5]


def test_his_seasonal_share():
    assert seasonal_share(MONTHS) == pytest.approx(7707 / 14400)
    assert seasonal_share(ROUNDED) == pytest.approx(0.535)


def test_table_2_with_his_rates():
    printed = np.array(list(TABLE_2.values()))
    given = {"seasonality": ROUNDED, "rates": HIS_RATES / 10_000}
    # He rounds the first estimates to tens, which can move a final one by just over 5.
    first = dm.split_squares(EVENTS, WOMEN, rescale=False, **given)
    assert np.abs(first - printed[:, :2]).max(axis=None) <= 5
    assert np.abs(dm.split_squares(EVENTS, WOMEN, **given) - printed[:, 2:]).max(axis=None) <= 5.2


def test_table_3_with_his_rates():
    printed = pd.DataFrame(TABLE_3, ["estimate", "true"], dtype=float).T.sort_index()
    assert (printed.estimate - printed.true).abs().sum() == 2736
    assert cohort_events(EXACT, year=1962).to_dict() == printed.true.to_dict()
    slip = TABLE_2[29][2] - 2595
    printed.loc[[1933, 1932], "estimate"] += [slip, -slip]
    split = dm.split_squares(EVENTS, WOMEN, seasonality=MONTHS, rates=HIS_RATES / 10_000)
    assert (cohort_events(split, year=1962) - printed.estimate).abs().max() <= 10


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"rates": FRANCE.marriages / FRANCE.mid_year},
        {"rates": FRANCE.marriages / FRANCE.mid_year, "interpolation": "cubic"},
    ],
)
def test_computed_rates_miss_his_cohorts_by_at_most_3100(options):
    estimate = cohort_events(
        dm.split_squares(EVENTS, WOMEN, seasonality=MONTHS, **options), year=1962
    )
    assert len(estimate) == 16
    assert sum(abs(estimate[born] - true) for born, (_, true) in TABLE_3.items()) <= 3100


@pytest.mark.parametrize(("interpolation", "power"), [("linear", 1), ("cubic", 3), ("flat", 0)])
def test_a_polynomial_is_read_exactly_at_the_centroids(interpolation, power):
    x = np.arange(20, 27)
    read = triangle_rates(pd.Series((x + 1 / 2) ** power, x), interpolation=interpolation)
    assert pytest.approx(np.array([x + 1 / 3, x + 2 / 3]) ** power) == read.to_numpy().T


def test_simulated_lives_fall_into_the_triangles_that_it_predicts():
    random = np.random.default_rng(7)
    sizes = pd.Series([500_000, 300_000, 450_000, 350_000], range(18, 22))
    weights = np.linspace(0.4, 1.6, 12)
    on_1_january = np.repeat(sizes.index, sizes) + random.random(sizes.sum())
    when = (random.choice(12, sizes.sum(), p=weights / 12) + random.random(sizes.sum())) / 12
    age = (on_1_january + when).to_numpy()
    happens = random.random(sizes.sum()) < 0.15 * (age - 17)
    lower = np.floor(age) > np.floor(on_1_january)
    true = pd.crosstab(age[happens].astype(int), lower[happens]).loc[19:21]
    events = true.sum(axis=1)
    split = dm.split_squares(events, sizes, seasonality=weights)
    assert (split.lower / events).to_numpy() == pytest.approx(true[True] / events, abs=0.01)


@pytest.mark.parametrize("birthdays_share_the_season", [False, True])
def test_season_helps_only_if_birthdays_do_not_share_it(birthdays_share_the_season):
    random, size = np.random.default_rng(3), 400_000
    weights = np.linspace(1.3, 0.7, 12)

    def dates(weights):
        return (random.choice(12, size, p=weights / 12) + random.random(size)) / 12

    birthday = dates(weights if birthdays_share_the_season else np.ones(12))
    true_share = np.mean(dates(weights) > birthday)
    assert seasonal_share(weights) < 0.45
    expected = 1 / 2 if birthdays_share_the_season else seasonal_share(weights)
    assert true_share == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("interpolation", ["linear", "cubic", "flat"])
def test_rough_counts_are_conserved_and_never_negative(interpolation):
    random = np.random.default_rng(1)
    for size in (1, 2, 3, 40):
        events = pd.Series(random.choice([0, 0, 1, 3, 900], size), range(15, 15 + size))
        people = pd.Series(random.uniform(10, 1000, size + 1), range(14, 15 + size))
        split = dm.split_squares(events, people, interpolation=interpolation)
        assert split.sum(axis=1).to_numpy() == pytest.approx(events.to_numpy())
        assert (split >= 0).all(axis=None)
        assert cohort_events(split, year=2000, partial=True).sum() == pytest.approx(events.sum())


def test_empty_cohorts_get_nothing():
    split = dm.split_squares({100: 4, 101: 1, 102: 0}, {99: 0, 100: 5, 101: 0, 102: 0})
    assert split.to_numpy() == pytest.approx(np.array([[0, 4], [1, 0], [0, 0]]))


def test_newborns_are_the_lower_cohort_at_age_0():
    assert dm.split_squares({0: 10}, {0: 100}, births=400).loc[0].tolist() == pytest.approx([8, 2])


def test_months_are_read_by_their_labels():
    labelled = MONTHS.set_axis(range(1, 13))
    dates = pd.date_range("2000-01", periods=12, freq="MS")
    names = dates.month_name()
    for labels in (range(12), labelled.index, dates, dates.to_period(), names, names.str[:3]):
        assert seasonal_share(MONTHS.set_axis(labels).iloc[::-1]) == pytest.approx(7707 / 14_400)
    as_text = labelled.rename(str).sort_index()
    assert seasonal_share(as_text) == pytest.approx(7707 / 14_400)


SURFACE = pd.DataFrame({2000: [10, 20], 2001: [30, 40]}, [20, 21])
PEOPLE = pd.DataFrame(100.0, [19, 20, 21], [2000, 2001, 2002])


def test_a_surface_is_split_year_by_year():
    monthly = pd.Series(np.arange(24.0), pd.period_range("2000-01", periods=24, freq="M"))
    table = pd.DataFrame(monthly.to_numpy().reshape(2, 12), [2000, 2001], range(1, 13))
    alone = dm.split_squares(SURFACE[2001], PEOPLE[2001], seasonality=range(12, 24))
    for seasonality in (monthly, table, list(range(12, 24))):
        split = dm.split_squares(SURFACE, PEOPLE, seasonality=seasonality)
        pd.testing.assert_frame_equal(split.loc[2001], alone)


def test_a_surface_regroups_into_whole_parallelograms():
    split = dm.split_squares(SURFACE, PEOPLE, interpolation="flat")
    assert cohort_events(split).to_dict() == pytest.approx({(1979, 2000): 15, (1980, 2001): 35})
    by_age = cohort_events(split, by="cohort").to_dict()
    assert by_age == pytest.approx({(1979, 21): 30, (1980, 20): 20})


ONE = {"events": {20: 5}, "population": {19: 9, 20: 9}}
MANY = {"events": SURFACE, "population": PEOPLE}
TWELVE_QUARTERS = pd.Series(1, pd.period_range("2000Q1", periods=12, freq="Q"))
ELEVEN_MONTHS = pd.Series(1, pd.period_range("2000-01", periods=23, freq="M"))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (ONE | {"population": {20: 9}}, "population has no age 19.*one below the first"),
        (ONE | {"population": {19: 0, 20: 0}}, "population is zero in both cohorts at age 20"),
        (ONE | {"population": pd.Series({19: np.nan, 20: 9})}, "population is missing at age 19"),
        (ONE | {"events": {20: -1}}, "events is negative at age 20"),
        (ONE | {"events": {15: 1, 20: 1}}, "not one year wide at age 15"),
        (ONE | {"events": {0: 1}}, "Give births"),
        (ONE | {"seasonality": [1] * 11}, "seasonality has 11 values"),
        (ONE | {"seasonality": [1, np.nan, *[1] * 10]}, "seasonality is missing at month 2"),
        (ONE | {"seasonality": [0] * 12}, "0 in every month"),
        (ONE | {"seasonality": 0.535}, "must be 12 weights"),
        (ONE | {"seasonality": dict.fromkeys("abcdefghijkl", 1)}, "name each month once"),
        (ONE | {"seasonality": TWELVE_QUARTERS}, "name each month once"),
        ({"events": {1: 5}, "population": {0: 9, 1: 36, 5: 45}}, "not one year wide at age 1"),
        (ONE | {"rates": {21: 0.1}}, "rates has no age 20"),
        (ONE | {"rates": {20: 0}}, "rates is zero at age 20"),
        (ONE | {"interpolation": "spline"}, "interpolation must be one of"),
        (MANY | {"population": PEOPLE[[2000]]}, "population has no year 2001"),
        (MANY | {"population": PEOPLE[2000]}, "population must be a surface"),
        (MANY | {"seasonality": ELEVEN_MONTHS}, "In 2001: seasonality has 11 values"),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(InputError, match=message):
        dm.split_squares(**given)


def test_regrouping_needs_to_know_the_year():
    with pytest.raises(InputError, match="Give year"):
        cohort_events(EXACT)
    with pytest.raises(InputError, match="calendar year"):
        cohort_events(EXACT, year=1962.5)
    with pytest.raises(InputError, match="each age in two years"):
        cohort_events(EXACT, year=1962, by="cohort")
