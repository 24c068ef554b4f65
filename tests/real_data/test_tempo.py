"""Chapter 9's methods on East Germany, against the Human Fertility Database's own results."""

import pytest

import demometria as dm
from demometria.fertility.graduation import graduate
from demometria.fertility.moments import by_cohort, moments
from demometria.fertility.variance_effects import kohler_philipov
from demometria.io import select


@pytest.fixture(scope="module")
def hfd(shared_data):
    return lambda name: dm.read(shared_data / "hfd" / f"DEUTE{name}.txt")


@pytest.fixture(scope="module")
def orders(hfd):
    return select.by_order(hfd("asfrRRbo"))


@pytest.fixture(scope="module")
def all_births(hfd):
    return select.surface(hfd("asfrRR"))


def test_bongaarts_feeney_matches_the_published_values(hfd, orders):
    published = hfd("adjtfrRRbo").astype({"order": str})
    published = published.pivot(index="year", columns="order", values="adjtfr")
    ours = dm.bongaarts_feeney(orders).rename(columns=str).dropna()
    assert ours.shape == published.shape == (39, 6)
    assert (ours - published).abs().to_numpy().max() < 0.002


def test_years_without_birth_order_and_their_neighbours_are_missing(orders):
    adjusted = dm.bongaarts_feeney(orders)
    missing = adjusted.index[adjusted.isna().all(axis="columns")]
    assert missing.tolist() == [1956, *range(1989, 2010), 2017]


def test_what_the_book_says_is_lost_without_birth_order(orders, all_births):
    right = dm.bongaarts_feeney(orders)["total"]
    pooled = dm.bongaarts_feeney({"all": all_births})["total"]
    assert round((pooled - right).abs().mean(), 2) == 0.11
    assert (round(pooled[1972], 2), round(right[1972], 2)) == (1.33, 1.89)
    assert orders[3][1973].sum() < 0.5 * orders[3][1970].sum()


def test_five_year_groups_hardly_change_the_adjustment(orders):
    grouped = {i: f.groupby(f.index // 5 * 5).sum(min_count=1) / 5 for i, f in orders.items()}
    change = (dm.bongaarts_feeney(grouped) - dm.bongaarts_feeney(orders))["total"].dropna()
    assert len(change) == 39
    assert change.abs().max() < 0.02


def test_moments_match_the_published_mean_and_spread(hfd, all_births):
    ours = moments(all_births)
    mean = hfd("mabRR").set_index("year")["mab"]
    spread = hfd("sdmabRRbo").query("order == 'total'").set_index("year")["sdmab"]
    assert (ours["mean"] - mean).abs().max(skipna=False) < 0.01
    assert (ours["variance"][spread.index] ** 0.5 - spread).abs().max() < 0.01


def test_cohort_tfr_from_squares_is_near_the_published_one_from_triangles(hfd, all_births):
    ours = moments(by_cohort(all_births.loc[15:49]))["tfr"]
    errors = (ours - hfd("tfrVH").set_index("cohort")["ccf"]).dropna().abs()
    assert len(errors) == 27
    # Halving each square assumes neighbouring cohorts of one size, which the war upset.
    assert errors.index[errors >= 0.02].tolist() == [1946]
    assert round(errors[1946], 3) == 0.024


def test_graduation_halves_the_error_of_flat_groups(all_births):
    true = all_births.reindex(range(10, 55), fill_value=0)
    groups = true.groupby(true.index // 5 * 5)
    smooth, flat = graduate(groups.mean()), groups.transform("mean")
    assert (smooth - true).abs().sum().sum() < (flat - true).abs().sum().sum() / 2


def test_kohler_philipov_settles_for_every_order_on_each_side_of_the_gap(orders):
    for asfr in orders.values():
        years = kohler_philipov(asfr).dropna().index
        assert years.tolist() == [*range(1959, 1987), *range(2012, 2015)]
