import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria import InputError, datasets
from demometria.fertility.reproduction import (
    cohort_nrr,
    dynamics_ratio,
    mean_age,
    net_maternity,
    replacement_tfr,
)

POLAND = datasets.load("poland_births_2017").set_index("age")
ASFR = POLAND.births / POLAND.women
PRINTED_TABLE = datasets.poland_life_table_2017("female")
ABRIDGED = [0, 1, *range(5, 101, 5)]


def constant_hazard(ages, hazard=0.01):
    return dm.life_table(mx=pd.Series(hazard, ages), ax="exponential")


def test_example_16():
    assert round(dm.tfr(ASFR), 4) == 1.4587
    assert round(dm.grr(ASFR), 4) == 0.7075
    assert round(dm.nrr(ASFR, PRINTED_TABLE), 3) == 0.701
    printed = pd.Series([0.9944, 0.9933, 0.9920, 0.9904, 0.9879, 0.9838, 0.9767], ASFR.index)
    assert round(dm.nrr(ASFR, 5 * printed), 3) == 0.701


def test_east_germany_matches_the_published_tfr_and_mean_age(shared_data):
    def read(name):
        return pd.read_csv(shared_data / "hfd" / f"DEUTE{name}RR.txt", sep=r"\s+", skiprows=2)

    rows = read("asfr")
    rates = rows.assign(Age=rows.Age.str[:2].astype(int)).pivot_table("ASFR", "Age", "Year")
    assert len(rates.columns) == 62
    # Half a unit of the last published digit, and a little for 44 rounded rates.
    assert dm.tfr(rates).to_numpy() == pytest.approx(read("tfr").TFR.to_numpy(), abs=0.0006)
    assert mean_age(rates).to_numpy() == pytest.approx(read("mab").MAB.to_numpy(), abs=0.006)


@pytest.mark.parametrize("table_ages", [range(101), ABRIDGED, range(0, 101, 10)])
@pytest.mark.parametrize("fertile_ages", [range(15, 50), range(15, 50, 5), [15, 18, 20, 30, 40]])
def test_any_groups_give_the_analytic_nrr(table_ages, fertile_ages):
    exact = 0.485 * 0.08 * (np.exp(-0.15) - np.exp(-0.5)) / 0.01
    table, rates = constant_hazard(list(table_ages)), pd.Series(0.08, fertile_ages)
    # Only the ten-year table is cut at 15. A straight line in that group costs a little.
    error = 5e-4 if 15 not in table_ages else 1e-12
    assert dm.nrr(rates, table) == pytest.approx(exact, rel=error)
    assert dm.nrr(rates, table.Lx / 100_000) == pytest.approx(exact, rel=error)
    assert dm.tfr(rates) == pytest.approx(2.8)
    assert mean_age(rates) == pytest.approx(32.5)


def test_an_abridged_table_is_split_close_to_the_single_ages():
    rates = pd.Series(1 / 35, range(15, 50))
    single = PRINTED_TABLE.Lx.loc[:49] / 100_000
    abridged = single.groupby(single.index // 5 * 5).sum()
    found = 35 * net_maternity(rates, abridged, female_share=1)
    assert found.to_numpy() == pytest.approx(single.loc[15:].to_numpy(), abs=1e-3)
    assert found.is_monotonic_decreasing


@pytest.mark.parametrize("seed", range(5))
def test_identities(seed):
    random = np.random.default_rng(seed)
    rates = pd.Series(random.uniform(0, 0.2, 35), range(15, 50))
    table = dm.life_table(mx=pd.Series(random.uniform(0.001, 0.03, 22), ABRIDGED))
    assert dm.nrr(rates, table) < dm.grr(rates) == pytest.approx(0.485 * rates.sum())
    assert dm.nrr(rates, pd.Series(1.0, rates.index)) == pytest.approx(dm.grr(rates))
    assert dm.nrr(rates * replacement_tfr(rates, table) / rates.sum(), table) == pytest.approx(1)


def test_a_surface_gives_each_columns_value():
    surface = datasets.un_fertility()
    for measure in (dm.tfr, dm.grr, mean_age):
        assert measure(surface)[1980] == pytest.approx(measure(surface[1980]))


def test_zero_fertility():
    none = 0 * ASFR
    assert dm.tfr(none) == dm.grr(none) == dm.nrr(none, PRINTED_TABLE) == 0
    with pytest.raises(InputError, match="no mean age"):
        mean_age(none)
    with pytest.raises(InputError, match="in column 2001"):
        mean_age(pd.DataFrame({2000: ASFR, 2001: none}))
    with pytest.raises(InputError, match="no births"):
        replacement_tfr(none, PRINTED_TABLE)


def test_ages_without_births_need_no_survival():
    padded = ASFR.reindex(range(10, 60, 5), fill_value=0)
    years = pd.Series(5.0, ASFR.index)
    assert dm.nrr(padded, years) == pytest.approx(dm.grr(ASFR))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (constant_hazard(range(0, 41, 5)), "does not cover at age 40"),
        (constant_hazard(range(0, 46, 5)).Lx / 100_000, "does not cover at age 45"),
        (constant_hazard(ABRIDGED).loc[:30], "does not cover at age 35"),
        (PRINTED_TABLE.drop(range(41, 51)), "does not cover at age 40"),
        (pd.Series(4.9, range(20, 50, 5)), "does not cover at age 15"),
        (constant_hazard(ABRIDGED).loc[15:], "starts at age 15"),
        (constant_hazard(ABRIDGED).Lx, "Lx / l0"),
        (constant_hazard(ABRIDGED).lx / 100_000, "looks like probabilities"),
        (constant_hazard(ABRIDGED)[["qx"]], "columns lx and Lx"),
        (constant_hazard([0]), "only an open group"),
        (constant_hazard(range(0, 46, 5), 0.06).Lx / 100_000, "does not cover at age 45"),
        (PRINTED_TABLE.Lx.drop([30, 31]) / 100_000, "does not cover at age 30"),
        (pd.Series(4.9, [15, 20, 30, 35, 40, 45]), "does not cover at age 25"),
        (pd.Series(2.0, [15, 20, 30, 35, 40, 45]), "survival that rises at age 30"),
        (PRINTED_TABLE.qx, "survival that rises"),
        (PRINTED_TABLE.dx.loc[15:49] / 100_000, "survival that rises"),
    ],
)
def test_a_table_that_cannot_be_used(table, message):
    with pytest.raises(InputError, match=message):
        dm.nrr(ASFR, table)


def test_person_years_at_the_childbearing_ages_are_enough():
    years = PRINTED_TABLE.Lx / 100_000
    fertile = years.loc[15:49]
    for part in (years, years.loc[:49], fertile, fertile.groupby(fertile.index // 5 * 5).sum()):
        assert dm.nrr(ASFR, part) == pytest.approx(0.485 * fertile @ ASFR.repeat(5).to_numpy())


def test_rates_without_their_ages():
    with pytest.raises(InputError, match="row numbers"):
        dm.nrr(ASFR.tolist(), PRINTED_TABLE)
    with pytest.raises(InputError, match="row numbers"):
        mean_age(ASFR.reset_index(drop=True))


def test_other_bad_input():
    with pytest.raises(InputError, match=r"at age 25\. Divide rates per 1,000"):
        dm.tfr(1000 * ASFR)
    with pytest.raises(InputError, match="female_share must be at most 1"):
        dm.grr(ASFR, female_share=48.5)
    with pytest.raises(InputError, match="asfr is missing at age 20"):
        dm.tfr(ASFR.mask(ASFR.index == 20))
    with pytest.raises(InputError, match="deaths must be above 0"):
        dynamics_ratio(3, 0)
    with pytest.raises(InputError, match="mothers_survival must be at most 1"):
        cohort_nrr(1, 1, mothers_survival=90)


def test_counts():
    assert dynamics_ratio({2000: 6, 2001: 3}, {2000: 4, 2001: 4}).tolist() == [1.5, 0.75]
    assert cohort_nrr(9, 10, mothers_survival=0.8) == pytest.approx(9 / 8)
    assert cohort_nrr(9, 10, mothers_survival=0.8, daughters_survival=0.8) == pytest.approx(0.9)
