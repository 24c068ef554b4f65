import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

import demometria as dm
from demometria import InputError, datasets
from demometria.population.projection import leslie_matrix
from demometria.population.stable import mean_age_at_death, stable_structure

COUNTRIES = ["Czechia", "Denmark", "France", "India", "Japan", "Nigeria", "Poland"]
POLAND = datasets.load("poland_births_2017").set_index("age")
ASFR = POLAND.births / POLAND.women
LX = datasets.poland_life_table_2017("female").lx / 100_000
YEARS = 5 * (LX[ASFR.index] + LX[ASFR.index + 5].to_numpy()) / 2


@pytest.fixture(scope="module")
def real_rates():
    """Seven countries in every tenth year."""
    found = []
    for country in COUNTRIES:
        asfr, mx = datasets.un_fertility(country), datasets.un_death_rates(country, sex="female")
        found += [(asfr[year], dm.life_table(mx=mx[year], sex="female")) for year in mx]
    return found


def test_example_22():
    exact = dm.stable_population(ASFR, YEARS)
    assert (round(exact.r, 6), round(exact.generation_length, 2)) == (-0.011996, 29.41)
    assert round(dm.stable_population(ASFR, YEARS, method="log").r, 4) == -0.0121
    assert round(dm.stable_population(ASFR, YEARS, method="root").r, 4) == -0.0120


def test_the_leslie_matrix_grows_at_lotkas_rate(real_rates):
    for asfr, table in real_rates:
        stable = dm.stable_population(asfr, table)
        values, vectors = np.linalg.eig(leslie_matrix(range(0, 101, 5), asfr, table))
        largest = np.argmax(values.real)
        # The two equations differ by the factor cosh(5r/2), which moves r by less than this.
        gap = np.log(np.cosh(2.5 * stable.r)) / 23
        assert np.log(values[largest].real) / 5 == pytest.approx(stable.r, abs=gap + 1e-12)
        shares = stable.structure.groupby(table.index // 5 * 5).sum().to_numpy()
        vector = vectors[:, largest].real
        assert vector / vector.sum() == pytest.approx(shares, abs=5e-4)


def test_births_less_deaths_counted_from_the_structure_is_r(real_rates):
    for asfr, table in real_rates:
        stable = dm.stable_population(asfr, table)
        births, deaths = 0.485 * (stable.structure * asfr).sum(), stable.structure @ table.mx
        assert births == pytest.approx(stable.birth_rate, rel=1e-9)
        assert births - deaths == pytest.approx(stable.r, abs=1e-4)
        assert deaths == pytest.approx(stable.death_rate, abs=1e-4)


def test_growth_lowers_the_ages_of_mothers_and_of_the_dead(real_rates):
    for asfr, table in real_rates:
        stable = dm.stable_population(asfr, table)
        assert stable.r * (stable.generation_length - stable.mean_age_of_mothers) > 0
        assert stable.r * (table.ex[0] - mean_age_at_death(table, stable.r)) > 0
        assert mean_age_at_death(table, 0) == pytest.approx(table.ex[0])


def test_replacement_gives_the_stationary_population(real_rates):
    asfr, table = real_rates[-1]
    stable = dm.stable_population(asfr / dm.nrr(asfr, table), table)
    assert stable.r == pytest.approx(0, abs=1e-14)
    assert stable.birth_rate == pytest.approx(1 / table.ex[0])
    assert stable.structure.tolist() == pytest.approx((table.Lx / table.Tx[0]).tolist())


@pytest.mark.parametrize("r", [-0.01, 0.005, 0.03])
def test_constant_hazard_has_closed_forms(r):
    beta = 0.02 + r
    rate = beta / (np.exp(-15 * beta) - np.exp(-50 * beta))
    table = dm.life_table(mx=pd.Series(0.02, range(61)), ax="exponential")
    stable = dm.stable_population(pd.Series(rate, range(15, 50)), table, female_share=1)
    found = [stable.r, stable.birth_rate, stable.death_rate]
    assert found == pytest.approx([r, beta, 0.02], abs=1e-5)
    assert stable_structure(table, r)[60] == pytest.approx(np.exp(-60 * beta), rel=1e-9)
    assert mean_age_at_death(table, r) == pytest.approx(1 / beta, abs=0.01)


def test_mean_age_at_death_against_integration():
    def survival(x):
        return np.exp(-3e-4 * np.expm1(x / 10))

    def deaths(x):
        return survival(x) * np.exp(x / 10 - 0.02 * x)

    exact = quad(lambda x: x * deaths(x), 0, 115)[0] / quad(deaths, 0, 115)[0]
    table = dm.life_table(lx=pd.Series(survival(np.arange(111))), ax="linear")
    assert mean_age_at_death(table, 0.02) == pytest.approx(exact, abs=0.01)


def test_person_years_do_as_well_as_the_table(real_rates):
    asfr, table = real_rates[0]
    from_table, from_years = (dm.stable_population(asfr, t) for t in (table, table.Lx / 100_000))
    assert from_years == from_table
    assert from_years.structure.equals(from_table.structure)


@pytest.mark.parametrize("last_age", [50, 60, 70, 75])
def test_person_years_cut_short_are_told_from_an_open_group(real_rates, last_age):
    for asfr, table in real_rates:
        asfr, years = asfr.loc[:45], table.Lx / 100_000
        with pytest.raises(InputError, match="needs the whole of life"):
            _ = dm.stable_population(asfr, years.loc[:last_age]).birth_rate
        merged = years.groupby(np.minimum(years.index, last_age)).sum()
        assert stable_structure(merged, 0).tolist() == pytest.approx(list(merged / merged.sum()))


@pytest.mark.parametrize("daughters", [1e-6, 0.5, 1, 2, 20])
def test_all_births_at_one_age(daughters):
    stable = dm.stable_population({25: daughters}, {25: 1}, female_share=1)
    assert stable.r == pytest.approx(np.log(daughters) / 25.5, abs=1e-14)


@pytest.mark.parametrize(
    "table",
    [
        YEARS,
        datasets.poland_life_table_2017("female"),
        datasets.poland_life_table_2017("female").Lx.loc[:50] / 100_000,
        datasets.poland_life_table_2017("female").Lx / 100_000,
        datasets.poland_life_table_2017("female")[["lx", "Lx"]],
    ],
)
def test_part_of_a_table_gives_r_and_refuses_the_rest(table):
    stable = dm.stable_population(ASFR, table)
    assert round(stable.r, 4) == -0.0120
    for name in ("birth_rate", "death_rate", "structure"):
        with pytest.raises(InputError, match="needs the whole of life"):
            getattr(stable, name)


def test_bad_input():
    table = dm.life_table(mx=pd.Series(0.02, range(0, 61, 5)))
    with pytest.raises(InputError, match="dies out"):
        dm.stable_population(0 * ASFR, table)
    with pytest.raises(InputError, match="method must be one of"):
        dm.stable_population(ASFR, table, method="newton")
    with pytest.raises(InputError, match="does not cover at age 35"):
        dm.stable_population(ASFR, table.loc[:30])
    for function in (stable_structure, mean_age_at_death):
        with pytest.raises(InputError, match="births fall faster"):
            function(table, -0.03)
        with pytest.raises(InputError, match="one per cent"):
            function(table, 2)
    with pytest.raises(InputError, match="Give it whole"):
        mean_age_at_death(table.loc[:30], 0)
