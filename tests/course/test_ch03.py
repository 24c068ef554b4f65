import numpy as np
import pytest

import demometria as dm
from demometria.course.catalogue import load_set

EXERCISES = {exercise.name: exercise for exercise in load_set("ch03").exercises}
KEYS = {name: k.right for e in EXERCISES.values() for name, k in e.variant().keys.items()}


def test_table_14_is_as_printed():
    table = EXERCISES["3.1"].book().table
    assert table.Kx.tolist() == [997.5, 993.5, 991, 985, 975, 945, 870, 720, 430, 165, 45, 0]
    assert table.Tx.tolist() == [8117, 7119.5, 6126, 5135, 4150, 3175, 2230, 1360, 640, 210, 45, 0]


@pytest.mark.parametrize(
    ("name", "by_hand"),
    [
        ("decade_deaths", [0.2, 5]),
        ("decade_rates", [200 / 991, 5000 / 945]),
        ("dying_from_20", [0.2 / 99.2]),
        ("surviving_from_20", [99 / 99.2]),
        ("dying_from_50", [5 / 97]),
        ("surviving_from_50", [92 / 97]),
        ("dying_from_70", [58 / 82]),
        ("surviving_from_70", [24 / 82]),
        ("expectancy_at_0", [81.17]),
        ("expectancy_at_30", [5135 / 99]),
        ("expectancy_at_50", [3175 / 97]),
        ("first_lx", [100_000, 75_000, 45_000, 15_000]),
        ("first_qx", [1 / 4, 2 / 5, 2 / 3, 1]),
        ("first_linear_tx", [185_000, 97_500, 37_500, 7500]),
        ("second_dx", [30_000, 25_200, 30_800, 14_000]),
        ("second_px", [0.7, 0.64, 0.3125, 0]),
        ("second_linear_ex", [1.788, 93.8 / 70, 36.4 / 44.8, 0.5]),
        ("cohort_deaths", [120, 90, 210, 380]),
        ("period_deaths", [90 + 30, 40 + 50, 90 + 120, 200 + 180] * 2),
        ("reaching_40", [590, 590]),
        ("population_sizes", [2030, 2030]),
        ("age_shares", [7100 / 203, 6400 / 203, 5000 / 203, 1800 / 203]),
        ("deaths_and_births", [800, 800]),
        ("stationary_expectancy", [50.75]),
    ],
)
def test_answers_worked_by_hand(name, by_hand):
    assert KEYS[name] == pytest.approx(by_hand)


@pytest.mark.parametrize(("exercise", "prefix"), [("3.2", "first"), ("3.3", "second")])
@pytest.mark.parametrize("model", ["linear", "exponential"])
def test_the_tables_agree_with_the_package(exercise, prefix, model):
    table = dm.life_table(lx=EXERCISES[exercise].book().survivors, ax=model)
    assert KEYS[f"{prefix}_{model}_tx"] == pytest.approx(table.Tx.tolist())
    assert KEYS[f"{prefix}_{model}_ex"] == pytest.approx(table.ex.tolist())


def test_the_gap_agrees_with_the_package():
    data = EXERCISES["3A"].book()
    men, women = (table.assign(Tx=table.lx * table.ex) for table in (data.men, data.women))
    assert KEYS["gap_by_age"] == pytest.approx(dm.arriaga(men, women).tolist())


@pytest.mark.parametrize("seed", [None, *range(20)])
def test_an_exponential_table_may_use_the_rounded_probabilities(seed):
    variant = EXERCISES["3.2"].variant(seed)
    keys = variant.keys
    p = np.round(keys["first_px"].right[:-1], 3)
    years = np.append(
        -np.array(keys["first_dx"].right[:-1]) / np.log(p), keys["first_lx"].right[-1] / 2
    )
    assert keys["first_exponential_tx"].judge(years[::-1].cumsum()[::-1].round().tolist()).right
