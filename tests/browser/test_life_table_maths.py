import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria import datasets
from demometria.mortality.ax import RULES, SEXES
from demometria.mortality.interpolation import interpolate_survivors
from tests.browser.pages import assert_agrees_with_python, outputs_of

POLAND = datasets.un_death_rates(sex="male")
SCHEDULES = [
    *(POLAND[year] for year in (1950, 1970, 2020)),
    pd.Series([0.1, 0, 1e-5, 0.6, 0.7], [0, 2, 5, 10, 15]),
    pd.Series([0.01, 0.02], [60, 61]),
]


@pytest.mark.parametrize("rule", RULES)
def test_the_page_builds_tables_as_python_does(js, rule):
    for mx in SCHEDULES:
        for sex in SEXES:
            arguments = mx.index.tolist(), mx.tolist(), {"ax": rule, "sex": sex}
            in_page = pd.DataFrame(js("maths/life_table.js", "lifeTable", *arguments))
            in_python = dm.life_table(mx=mx, ax=rule, sex=sex)
            assert list(in_page) == list(in_python)
            np.testing.assert_allclose(in_page, in_python, rtol=1e-10)


@pytest.mark.parametrize("model", ["linear", "exponential"])
def test_the_page_interpolates_as_python_does(js, model):
    in_python = interpolate_survivors({0: 1000, 10: 400}, 3, model=model).iloc[0]
    assert js("maths/life_table.js", "interpolate", 1000, 400, 10, 3, model) == pytest.approx(
        in_python
    )


def test_all_rates_can_be_halved_and_doubled(open_page):
    page = open_page("chapters/03-life-tables/1-columns")
    widget = page.locator("[data-widget=life-table]")
    widget.get_by_role("button", name="Halve all rates").click()
    assert round(outputs_of(widget)["change"]) == 9
    for _ in range(12):
        widget.get_by_role("button", name="Double all rates").click()
    assert outputs_of(widget)["e0"] < 5
    assert_agrees_with_python(widget)
