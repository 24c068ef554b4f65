import numpy as np
import pytest

from demometria.mortality.laws import law
from tests.browser.pages import assert_agrees_with_python, outputs_of
from tests.mortality.test_laws import PARAMETERS

DRAGGED = ["gompertz", "makeham", "weibull", "kannisto", "siler"]


@pytest.mark.parametrize("name", DRAGGED)
def test_the_page_gives_a_law_s_rates_as_python_does(js, name):
    ages = list(range(0, 100, 3))
    in_page = js("maths/lifetimes.js", "deathRates", name, PARAMETERS[name], ages)
    assert in_page == pytest.approx(law(name, **PARAMETERS[name]).death_rate(ages), 1e-8, 0)


@pytest.mark.parametrize("name", ["gompertz", "weibull", "kannisto"])
def test_a_dragged_curve_passes_through_its_handles(js, name):
    parameters = js("maths/lifetimes.js", "throughPoints", name, [40, 0.002], [90, 0.3])
    assert law(name, **parameters).hazard([40, 90]) == pytest.approx(np.array([0.002, 0.3]))


@pytest.mark.parametrize("page", ["4-fitting", "5-failures"])
def test_every_law_survives_extreme_drags(open_page, page):
    widget = open_page(f"chapters/04-lifetimes/{page}").locator("[data-widget=law-curve]")
    for option in range(widget.locator("option").count()):
        widget.locator("select").select_option(index=option)
        for key, order in [("Home", 1), ("End", -1)]:
            for handle in widget.locator("g[role=slider]").all()[::order]:
                handle.press(key)
                assert_agrees_with_python(widget)
                assert outputs_of(widget)["deviance"] > outputs_of(widget)["best_deviance"]
        assert "NaN" not in widget.inner_html()
