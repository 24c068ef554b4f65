import numpy as np
import pandas as pd
import pytest

from demometria import InputError, datasets
from demometria.rates.measures import cbr, cdr, gfr, infant_death_rate, rate, rni

DEATHS = pd.DataFrame({2000: [1, 9], 2001: [2, 4]}, [0, 50])
EXPOSURE = pd.DataFrame({2001: [200, 100], 2000: [100, 100]}, [0, 50])


def test_surfaces_are_matched_by_label():
    assert rate(DEATHS, EXPOSURE).to_numpy().tolist() == [[0.01, 0.01], [0.09, 0.04]]
    assert cdr(DEATHS, EXPOSURE, per=1000).to_dict() == {2000: 50, 2001: 20}
    assert rni(DEATHS * 3, DEATHS, EXPOSURE, per=1000).to_dict() == {2000: 100, 2001: 40}


def test_a_crude_rate_allows_an_empty_group_and_unlike_groups():
    assert cbr({"girls": 2, "boys": 3}, {0: 0, 15: 60, 50: 40}) == 0.05


def test_gfr_counts_women_from_15_to_49():
    women = pd.Series(100, range(100))
    assert gfr(70, women) == gfr(70, 3500) == 0.02
    assert gfr(60, women, ages=(15, 45)) == 0.02
    assert gfr(70, pd.Series(500, range(15, 50, 5))) == 0.02


def test_infant_rate_weighs_two_years_of_births():
    assert infant_death_rate(40, 8000) == 0.005
    assert infant_death_rate(42, 8000, previous_births=10_000, alpha=0.8) == pytest.approx(0.005)


def test_births_stand_in_for_danish_infants_exposure():
    """Within 5%, since the two denominators come from different registers."""
    deaths, births = datasets.denmark_deaths().loc[0, 2000], datasets.denmark_births()
    by_births = infant_death_rate(deaths, births.loc["2000"].sum())
    assert by_births == pytest.approx(deaths / datasets.denmark_exposure().loc[0, 2000], rel=0.05)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rate({0: 1, 5: 1}, {0: 9, 5: 0}), "exposure is zero at age 5"),
        (lambda: rate(1, 0), "exposure is zero"),
        (lambda: rate(-1, 5), "events must be at least 0"),
        (lambda: rate("3", 5), "events must be a finite number"),
        (lambda: rate({0: np.nan}, {0: 9}), "events is missing at age 0"),
        (lambda: rate({0: 1}, {5: 9}), "same groups"),
        (lambda: rate(DEATHS, EXPOSURE[[2000]]), "only one has 2001"),
        (lambda: rate(DEATHS, EXPOSURE[2000]), "Only one of events and exposure is a table"),
        (lambda: cdr(DEATHS, EXPOSURE[2000]), "Only one of deaths and exposure is a table"),
        (lambda: cbr(pd.Series({2000: 5, 2001: 6}), EXPOSURE), "Only one of births and exposure"),
        (lambda: rate(1, 5, per=0), "per must be above 0"),
        (lambda: gfr(1, pd.Series(5, range(0, 90, 10))), "straddles 15 at age 10"),
        (lambda: gfr(1, {20: 5, 50: 5}), "women starts at age 20"),
        (lambda: gfr(1, [5] * 7), "women ends at age 7"),
        (lambda: gfr(1, pd.Series(5, range(15, 45, 5))), "women ends at age 45"),
        (lambda: infant_death_rate(1, 50, alpha=0.8), "give previous_births"),
        (lambda: infant_death_rate(1, 50, previous_births=9, alpha=80), "alpha must be at most 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_gfr_does_not_read_a_range_as_its_first_two_ages():
    women = pd.Series(100, range(15, 50))
    with pytest.raises(InputError, match="ages must be a pair"):
        gfr(35, women, ages=range(15, 50))
    assert gfr(35, women, ages=[15, 50]) == 0.01
