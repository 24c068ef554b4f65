import numpy as np
import pandas as pd
import pytest

import demometria as dm
from tests.browser.pages import outputs_of


@pytest.mark.parametrize("seed", range(8))
def test_the_page_splits_a_square_as_python_does(js, seed):
    random = np.random.default_rng(seed)
    cohorts, rates, months = (np.exp(random.uniform(0, 5, n)).tolist() for n in (2, 3, 12))
    in_python = dm.split_squares(
        {20: 1000},
        pd.Series(cohorts, [19, 20]),
        seasonality=months,
        rates=pd.Series(rates, [19, 20, 21]),
    )
    in_page = js("maths/squares.js", "splitSquare", 1000, cohorts, rates, months)
    assert in_page == pytest.approx(in_python.loc[20].tolist())


def test_level_factors_halve_the_square(open_page):
    widget = open_page("chapters/07-squares/1-three-factors").locator("[data-widget=square-split]")
    for name in ("Equal cohorts", "Flat curve", "Even months"):
        widget.get_by_role("button", name=name).click()
    half = 31_359 / 2
    assert outputs_of(widget) == pytest.approx({"lower": half, "upper": half, "season": 0.5})
