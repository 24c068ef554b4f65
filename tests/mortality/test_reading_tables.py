"""Abridging, interpolating, decomposing and the stationary population."""

import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria import datasets
from demometria.mortality.abridge import abridge
from demometria.mortality.interpolation import interpolate_survivors
from demometria.mortality.stationary import stationary_population


def random_table(seed, radix=100_000):
    rates = np.exp(np.random.default_rng(seed).uniform(-8, -1, 30))
    return dm.life_table(mx=rates, radix=radix)


@pytest.mark.parametrize("seed", range(5))
def test_abridging_adds_up_deaths_and_years(seed):
    full, ages = random_table(seed), [2, 3, 5, 10, 20]
    short = abridge(full, ages)
    kept = ["lx", "Tx", "ex"]
    pd.testing.assert_frame_equal(short[kept], full.loc[ages, kept], rtol=1e-10)
    added = np.add.reduceat(full[["dx", "Lx"]].to_numpy(), ages)
    np.testing.assert_allclose(short[["dx", "Lx"]], added, rtol=1e-10)


def test_abridging_a_published_table():
    short = abridge(datasets.poland_life_table_2017("male"), [0, 1, 5, 50, 100])
    assert short.qx[1] == pytest.approx(1 - 99_482 / 99_554)
    assert short.Lx[[0, 100]].tolist() == pytest.approx([99_611, 2191])
    assert round(short.ex[0], 2) == 73.96


def test_abridging_groups_without_deaths_or_survivors():
    short = abridge(dm.life_table(qx=[0, 0, 1, 0.5, 1], ax="linear"), [0, 2, 4])
    assert short.ax.to_dict() == pytest.approx({0: 1, 2: 0.5})


@pytest.mark.parametrize("seed", range(5))
def test_arriaga_is_his_direct_and_indirect_effects(seed):
    a, b = random_table(seed), random_table(seed + 100)
    direct = a.lx * (b.Lx / b.lx - a.Lx / a.lx)
    later = (b.Tx.shift(-1) * (a.lx / b.lx - (a.lx / b.lx).shift(-1))).fillna(0)
    by_age = dm.arriaga(a, random_table(seed + 100, radix=1))
    np.testing.assert_allclose(by_age, (direct + later) / 100_000, atol=1e-11)
    assert by_age.sum() == pytest.approx(b.ex[0] - a.ex[0], abs=1e-11)


def test_arriaga_credits_only_the_age_that_differs():
    a = random_table(1)
    by_age = dm.arriaga(a, dm.life_table(mx=a.mx.where(a.index != 7, 0)))
    assert by_age[7] > 0
    np.testing.assert_allclose(by_age.drop(7), 0, atol=1e-12)


def test_arriaga_when_a_cohort_dies_out_early():
    a, b = (dm.life_table(qx=q, ax="linear") for q in ([0.5, 0.5, 1], [1, 0.5, 1]))
    assert dm.arriaga(a, b).tolist() == pytest.approx([-0.75, 0, 0])
    assert dm.arriaga(b, a).tolist() == pytest.approx([0.75, 0, 0])


def test_arriaga_on_the_printed_polish_tables():
    men, women = (datasets.poland_life_table_2017(sex) for sex in ("male", "female"))
    assert dm.arriaga(men, women).sum() == pytest.approx(81.81635 - 73.96267)


@pytest.mark.parametrize("model", ["linear", "exponential"])
def test_the_area_under_each_model_is_its_person_years(model):
    t = dm.life_table(lx={80: 1000, 90: 400, 95: 50}, ax=model, radix=1000, last_ex=2)
    ages = np.linspace(80, 95, 15_001)
    curve = interpolate_survivors(t.lx, ages, model=model)
    assert curve[[80, 90, 95]].tolist() == pytest.approx([1000, 400, 50])
    assert np.trapezoid(curve, ages) == pytest.approx(t.Lx.loc[:90].sum(), rel=1e-7)


def test_interpolating_to_zero():
    lx = [100, 0, 0]
    assert interpolate_survivors(lx, [0, 0.25, 1.5, 2]).tolist() == [100, 75, 0, 0]
    assert interpolate_survivors(lx, [0, 0.25, 2], model="exponential").tolist() == [100, 0, 0]
    assert interpolate_survivors(lx, 0.5).tolist() == [50]


def test_example_14_daily_cohorts():
    # The printed days; those between day 4 and day 364 are not printed, and any values will do.
    printed = {0: 1.0, 1: 0.970, 2: 0.950, 3: 0.946, 4: 0.942, 364: 0.900}
    survival = interpolate_survivors(printed, range(365))
    # Rossa counts everyone alive on a day for the whole of it, so a is one day.
    table = dm.life_table(lx=survival, ax=pd.Series(1.0, survival.index))
    living = stationary_population(table, births=1000).population
    assert living[list(printed)].round().tolist() == [1000, 970, 950, 946, 942, 900]


def test_a_stationary_population_renews_itself():
    table = random_table(4)
    town = stationary_population(table, births=250)
    np.testing.assert_allclose(town.population, table.Lx / 400)
    np.testing.assert_allclose(town.deaths / town.population, table.mx)
    assert town.deaths.sum() == pytest.approx(250)
    assert town.crude_rate == pytest.approx(1 / table.ex[0])
    assert town.size == pytest.approx(250 * table.ex[0])
    np.testing.assert_allclose(town.structure, table.Lx / table.Tx[0])


TABLE = random_table(0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: abridge(TABLE, [0, 2.5]), "ages has 2.5"),
        (lambda: abridge(TABLE, []), "must list"),
        (lambda: abridge(TABLE, [0, 5, 5]), "repeats age 5"),
        (lambda: abridge(TABLE.mx, [0]), "columns lx and Tx"),
        (lambda: abridge(TABLE.assign(Tx=TABLE.Tx / 1000), [0]), "does not fit lx at age 0"),
        (lambda: dm.arriaga(TABLE, abridge(TABLE, [0, 5])), "same groups"),
        (lambda: dm.arriaga(TABLE, TABLE.assign(lx=TABLE.Lx.values[::-1])), "table_b.lx rises"),
        (lambda: interpolate_survivors(TABLE.lx, [30]), "ages has 30"),
        (lambda: interpolate_survivors(TABLE.lx, [np.nan]), "ages is missing"),
        (lambda: interpolate_survivors(TABLE.lx, 1, model="cubic"), "model must be"),
        (lambda: stationary_population(TABLE, births=0), "births must be above 0"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(dm.InputError, match=message):
        call()
