import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria import InputError
from demometria.rates.standardisation import smr, standardise_indirectly


@pytest.mark.parametrize("seed", range(10))
def test_identities(seed):
    w_a, k_a, w_b, k_b = np.random.default_rng(seed).uniform(0.1, 50, (4, 7))
    gap = dm.kitagawa(w_a, k_a, w_b, k_b)
    crude_a, crude_b = np.average(w_a, weights=k_a), np.average(w_b, weights=k_b)
    assert gap.difference == pytest.approx(crude_a - crude_b)
    assert gap.rate_effect + gap.structure_effect == pytest.approx(gap.difference)
    assert gap.by_group.sum().tolist() == pytest.approx([gap.rate_effect, gap.structure_effect])
    assert dm.kitagawa(w_b, k_b, w_a, 7 * k_a).rate_effect == pytest.approx(-gap.rate_effect)
    assert dm.kitagawa(w_a, k_a, w_b, 3 * k_a).structure_effect == pytest.approx(0)
    assert dm.kitagawa(w_a, k_a, w_a, k_b).rate_effect == 0
    assert smr(1.3 * w_b * k_a / 1000, k_a, w_b, per=1000) == pytest.approx(1.3)
    ratio = smr(w_a * k_a / 1000, k_a, w_b, per=1000)
    assert ratio == pytest.approx(crude_a / standardise_indirectly(k_a, w_b))


def test_categories_are_matched_by_label():
    rates, people = {"female": 8, "male": 12}, {"male": 1, "female": 3}
    assert dm.standardise(rates, people) == 9
    gap = dm.kitagawa(rates, people, {"male": 10, "female": 8}, {"female": 1, "male": 1})
    assert gap.by_group.to_dict("index") == {
        "female": {"rate_effect": 0, "structure_effect": 2},
        "male": {"rate_effect": 0.75, "structure_effect": -2.75},
    }


def test_a_surface_gives_one_rate_a_year():
    rates = pd.DataFrame({2000: [2, 10], 2010: [1, 5]}, [0, 60])
    assert dm.standardise(rates, {0: 0.75, 60: 0.25}).to_dict() == {2000: 4, 2010: 2}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dm.standardise({0: 1, 5: 2}, {0: 1, 10: 2}), "only one has 5"),
        (lambda: dm.standardise({"a": 1}, {"a": 0}), "standard is zero in every group"),
        (lambda: dm.standardise({"men": -1}, {"men": 1}), "rates is negative at row men"),
        (lambda: dm.standardise({0: 1}, {0: None}), "standard is missing at age 0"),
        (lambda: dm.standardise(pd.Series([1, 2], [5, 5]), {5: 1}), "rates repeats the group 5"),
        (lambda: dm.standardise(3, 4), "rates must be a Series"),
        (lambda: dm.kitagawa([1], [1], [1], [0]), "exposure_b is zero"),
        (lambda: dm.kitagawa([1], [1], [1, 2], [1, 1]), "rates_a and rates_b"),
        (lambda: smr(3, [10], [0]), "no expected deaths"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_smr_refuses_slips_in_the_units():
    with pytest.raises(InputError, match="give per=1000"):
        smr(18, [750, 250], [2, 50])
    with pytest.raises(InputError, match="not in shares"):
        smr(18, [0.75, 0.25], [2, 50], per=1000)
    assert smr(18, [750, 250], [0.002, 0.05]) == pytest.approx(18 / 14)
