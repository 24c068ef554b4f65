import pytest

import demometria as dm
from demometria import InputError, datasets
from demometria.mortality.lifetimes import death_probability


@pytest.mark.parametrize(("sex", "printed"), [("male", 0.00303), ("female", 0.00074)])
@pytest.mark.parametrize("column", ["qx", "lx"])
def test_example_15(sex, printed, column):
    table = datasets.poland_life_table_2017(sex)
    assert round(death_probability(25, 3, **{column: table[column]}), 5) == printed


def test_both_columns_agree_in_an_abridged_table():
    table = dm.life_table(mx=datasets.un_death_rates(sex="male")[1950])
    for age, years in [(0, 5), (1, 64), (40, 0), (95, 5)]:
        from_q = death_probability(age, years, qx=table.qx)
        assert from_q == pytest.approx(death_probability(age, years, lx=table.lx))


@pytest.mark.parametrize(
    ("age", "years", "given", "message"),
    [
        (0, 1, {}, "exactly one of qx and lx"),
        (0, 3, {"qx": [0.1, 0.2]}, "how many reach age 3"),
        (0, 2, {"qx": [0.1, 1]}, "how many reach age 2"),
        (0.5, 1, {"lx": [9, 8, 7]}, "how many reach age 0.5"),
        (1, 1, {"lx": [9, 0, 0]}, "nobody reach age 1"),
        (0, 1, {"lx": [8, 9]}, "lx rises at age 1"),
        (0, 1, {"qx": [2.5, 3]}, "qx is above 1 at age 0"),
        (1, -1, {"lx": [9, 8]}, "years must be at least 0"),
    ],
)
def test_bad_input_is_named(age, years, given, message):
    with pytest.raises(InputError, match=message):
        death_probability(age, years, **given)
