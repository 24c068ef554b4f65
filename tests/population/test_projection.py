import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria import InputError, datasets
from demometria.population.projection import leslie_matrix, momentum

WOMEN = datasets.un_population_by_sex(sex="female")[2020]
ASFR = datasets.un_fertility()[2020]
TABLE = dm.life_table(mx=datasets.un_death_rates(sex="female")[2020], sex="female")
SINGLE_TABLE = dm.life_table(qx=datasets.poland_qx("female")[2010], sex="female")


def grouped(values, width, open_age):
    return values.groupby(np.minimum(values.index // width * width, open_age)).sum()


def test_one_step_by_the_textbook_rules():
    women, years = grouped(WOMEN, 5, 85), grouped(TABLE.Lx, 5, 85)
    expected = (women * years.shift(-1) / years).shift(1)
    expected[85] = (women[80] + women[85]) * TABLE.Tx[85] / TABLE.Tx[80]
    births = 5 * (ASFR * (women + expected) / 2).sum()
    expected[0] = 0.485 * births * years[0] / (5 * 100_000)
    found = dm.project(women, ASFR, TABLE, steps=1)
    assert found.columns.tolist() == [0, 1] and found[0].tolist() == women.tolist()
    assert found[1].tolist() == pytest.approx(expected.tolist())


@pytest.mark.parametrize(("width", "open_age"), [(1, 100), (5, 85), (5, 100), (10, 80)])
def test_a_stationary_population_stays_put(width, open_age):
    women = grouped(SINGLE_TABLE.Lx, width, open_age)
    single_ages = ASFR.reindex(range(10, 55), method="ffill") * np.linspace(0.5, 1.5, 45)
    for asfr in (ASFR, single_ages):
        later = dm.project(women, asfr / dm.nrr(asfr, SINGLE_TABLE), SINGLE_TABLE, steps=20)[20]
        assert later.tolist() == pytest.approx(women.tolist())


@pytest.mark.parametrize("table", [TABLE, SINGLE_TABLE])
def test_single_ages_match_lotkas_rate_and_nobody_is_added(table):
    matrix = leslie_matrix(range(101), ASFR, table).to_numpy()
    assert (matrix[1:].sum(axis=0) <= 1 + 1e-12).all()
    single_ages = ASFR.reindex(range(10, 55), method="ffill")
    r = dm.stable_population(single_ages, table).r
    assert np.log(np.linalg.eigvals(matrix).real.max()) == pytest.approx(r, abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_any_start_converges_and_momentum_is_the_limit(seed):
    women = pd.Series(np.random.default_rng(seed).exponential(size=21) ** 3, WOMEN.index)
    last = dm.project(women, ASFR, TABLE, steps=200)[200]
    stable = grouped(dm.stable_population(ASFR, TABLE).structure, 5, 100)
    assert (last / last.sum()).tolist() == pytest.approx(stable.tolist(), abs=1e-4)
    settled = dm.project(women, ASFR / dm.nrr(ASFR, TABLE), TABLE, steps=300)[300].sum()
    assert momentum(women, ASFR, TABLE) == pytest.approx(settled / women.sum(), rel=1e-9)


def test_momentum_of_the_stationary_and_of_the_old():
    assert momentum(grouped(TABLE.Lx, 5, 100), ASFR, TABLE) == pytest.approx(1)
    assert momentum(WOMEN.mask(WOMEN.index < 55, 0), ASFR, TABLE) == 0


@pytest.mark.parametrize("open_age", [60, 75, 85, 100])
def test_person_years_project_as_the_table_does(open_age):
    women = grouped(WOMEN, 5, open_age)
    for table, width in [(TABLE, 5), (SINGLE_TABLE, 5), (SINGLE_TABLE, 1)]:
        years = grouped(table.Lx, width, open_age) / 100_000
        expected = dm.project(women, ASFR, table, steps=3).to_numpy()
        assert dm.project(women, ASFR, years, steps=3).to_numpy() == pytest.approx(expected)


def test_the_matrix_needs_a_list_of_ages():
    with pytest.raises(InputError, match="ages must list"):
        leslie_matrix(5, ASFR, TABLE)


def test_without_births_the_population_ages_away():
    path = dm.project(WOMEN, 0 * ASFR, TABLE, steps=20)
    assert path[20].loc[:95].sum() == 0 < path[20][100]
    with pytest.raises(InputError, match="no births"):
        momentum(WOMEN, 0 * ASFR, TABLE)


def test_ages_that_nobody_reaches_give_zeros():
    years = pd.Series(5.0, WOMEN.index).mask(WOMEN.index >= 80, 0)
    later = dm.project(WOMEN, ASFR, years, steps=1)[1]
    assert later.loc[80:].tolist() == [0] * 5 and later[75] == WOMEN[70]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"steps": -1}, "steps must be at least 0"),
        ({"steps": 2.5}, "whole number"),
        ({"steps": 5000, "asfr": 10 * ASFR}, "too large"),
        ({"population": TABLE.Lx}, "groups of one width"),
        ({"population": WOMEN.loc[15:]}, "from age 0"),
        ({"population": -WOMEN}, "population is negative at age 0"),
        ({"population": grouped(WOMEN, 5, 45)}, "open group of population at age 45"),
        ({"population": grouped(WOMEN, 20, 80)}, "first or the open group"),
        ({"table": TABLE.loc[:70]}, "needs the whole of life"),
        ({"table": TABLE.Lx.loc[10:50] / 100_000}, "covers only ages 10 to 55"),
        (
            {"population": grouped(WOMEN, 5, 70), "table": TABLE.Lx.loc[:70] / 100_000},
            "covers only ages 0 to 75",
        ),
        (
            {"population": grouped(WOMEN, 5, 85), "table": SINGLE_TABLE.Lx.loc[:85] / 100_000},
            "covers only ages 0 to 86",
        ),
        ({"table": dm.life_table(mx=TABLE.mx.loc[:85])}, "Merge the oldest groups"),
    ],
)
def test_bad_input(change, message):
    with pytest.raises(InputError, match=message):
        dm.project(**{"population": WOMEN, "asfr": ASFR, "table": TABLE, "steps": 1} | change)
