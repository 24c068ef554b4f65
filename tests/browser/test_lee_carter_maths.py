import numpy as np
import pandas as pd
import pytest

from demometria.fertility.models.autoregression import LAGS, nonstationarity, simulate_errors
from tests.browser.pages import assert_agrees_with_python, outputs_of


def test_the_page_runs_the_autoregression_as_python_does(js):
    random = np.random.default_rng(0)
    rho = dict(zip(LAGS, random.normal(0.04, 0.1, 24).tolist(), strict=True))
    listed = [[i, j, value] for (i, j), value in rho.items()]
    shocks = random.normal(size=(8, 11))
    in_page = js("maths/lee_carter.js", "simulateErrors", listed, shocks.tolist())
    assert np.array(in_page) == pytest.approx(simulate_errors(rho, pd.DataFrame(shocks)).to_numpy())
    assert js("maths/lee_carter.js", "nonstationarity", listed) == pytest.approx(
        nonstationarity(rho)
    )


def test_timing_moves_the_mean_age_and_not_the_total(open_page):
    page = open_page("chapters/10-lee-carter/3-level-and-timing")
    widget = page.locator("[data-widget=level-and-timing]")
    before = outputs_of(widget)
    widget.get_by_role("slider", name="Timing alone").press("End")
    after = outputs_of(widget)
    assert after["tfr"] == pytest.approx(before["tfr"])
    assert after["mean_age"] > before["mean_age"] + 1


def test_stationarity_fails_as_the_coefficients_grow(open_page):
    widget = open_page("chapters/10-lee-carter/4-patches").locator("[data-widget=residual-patches]")
    assert "shocks fade" in widget.inner_text()
    for handle in widget.get_by_role("slider").all():
        handle.press("End")
        assert_agrees_with_python(widget)
    assert "not stationary" in widget.inner_text()
