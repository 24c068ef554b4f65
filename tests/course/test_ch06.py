"""Set 6 on the book's data, with answers worked out apart from the set."""

import numpy as np
import pytest

import demometria as dm
from demometria.course import open_set
from demometria.course.catalogue import load_set

ANSWERS = {
    "doubling_times": [69.3, 13.9],
    "mean_growth": [0.6, -29.6],
    "size_in_2030": 35.54,
    "size_in_2050": 34.83,
    "years_to_lose_a_quarter": 288,
    "generation_length": 27.34,
    "intrinsic_rate": -0.0156,
    "against_example_22": "C",
    "net_migration": 15_200,
    "town_birth_rate": 17.23,
    "older_groups": [552, 240],
    "youngest_group": 643,
}


@pytest.mark.parametrize("name", ANSWERS)
def test_the_books_answers(name, capsys):
    open_set("ch06").check(name, ANSWERS[name])
    assert "✓" in capsys.readouterr().out


@pytest.mark.parametrize("seed", [None, 1, 2])
def test_the_package_passes_too(seed, capsys):
    work = open_set("ch06", seed=seed)
    groups = work.data("6B").table
    later = dm.project(groups.women, groups.girls, groups.K, steps=1, female_share=1)[1]
    work.check("older_groups", later[[25, 50]])
    work.check("youngest_group", later[0])

    def by_the_package(ages, daughters):
        rates, years = (
            dict(zip(ages - 2.5, daughters / 5, strict=True)),
            dict.fromkeys(ages - 2.5, 5),
        )
        return dm.stable_population(rates, years, female_share=1).r

    work.check("lotka_rate", by_the_package)
    assert capsys.readouterr().out.count("✓") == 3


def test_figures_quoted_in_the_wording():
    assert round(open_set("ch06").data("6.2").thousands[2017] - 38_433.558) == 93
    root = next(q.answer for _, q in load_set("ch06") if q.name == "lotka_rate")
    # With y = exp(20 r), the equation is 1/y + 1/y² = 1, whose root is the golden ratio.
    golden = np.log((1 + 5**0.5) / 2) / 20
    assert round(root(np.array([20, 40]), np.ones(2)), 6) == round(golden, 6) == 0.024061
