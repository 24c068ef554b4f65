import numpy as np
import pandas as pd
import pytest

from demometria import InputError
from demometria.fertility.graduation import graduate


def test_a_parabola_is_recovered_exactly():
    def born_by(age):
        u = (age - 15) / 35
        return 3 * u**2 - 2 * u**3

    groups = pd.Series(np.diff(born_by(np.arange(15, 51, 5))) / 5, range(15, 50, 5))
    single = graduate(groups)
    assert single.index.tolist() == list(range(15, 50))
    assert single.to_numpy() == pytest.approx(np.diff(born_by(np.arange(15, 51))))


@pytest.mark.parametrize("ages", [range(10, 55, 5), [12, 15, 16, 20, 30, 35], range(20, 26)])
def test_rough_rates_stay_non_negative_and_keep_each_group(ages):
    random = np.random.default_rng(0)
    shape = (len(ages), 200)
    groups = pd.DataFrame(random.random(shape) ** 4 * (random.random(shape) > 0.3), ages)
    single = graduate(groups)
    assert (single >= 0).all().all()
    group = np.searchsorted(ages, single.index, side="right")
    assert single.groupby(group).mean().to_numpy() == pytest.approx(groups.to_numpy(), abs=1e-12)
    assert graduate(groups[7]).to_numpy() == pytest.approx(single[7].to_numpy())


@pytest.mark.parametrize(
    ("asfr", "message"),
    [
        ({20: 0.1}, "one age group"),
        ({17.5: 0.1, 22.5: 0.2}, "age 17.5. Groups must be whole"),
        ({20: 0.1, 25: np.nan}, "missing at age 25"),
        ({20: 0.1, 25: -0.1}, "negative at age 25"),
    ],
)
def test_bad_groups_are_refused(asfr, message):
    with pytest.raises(InputError, match=message):
        graduate(asfr)
