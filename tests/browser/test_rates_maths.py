import numpy as np
import pytest

import demometria as dm
from demometria.lexis.lines import life_lines
from demometria.rates.exposure import compare_exposure
from tests.browser.pages import assert_agrees_with_python, drag, outputs_of, state_of


@pytest.mark.parametrize("decimals", [0, 3])
@pytest.mark.parametrize("shape", ["cohort", "period-cohort", "square"])
def test_the_page_counts_shapes_as_python_does(js, shape, decimals):
    random = np.random.default_rng(decimals)
    birth = random.uniform(1940, 1970, 60).round(decimals)
    death = birth + random.uniform(1, 40, 60).round(decimals)
    people = [{"birth": b, "death": d} for b, d in zip(birth, death, strict=True)]
    shapes = compare_exposure(life_lines(birth, death), by=shape, width=10).reset_index()
    for row in shapes.to_dict("records"):
        year = row["year"] if "year" in row else row["cohort"] + row["age"]
        age = row["age"] if "age" in row else year - row["cohort"]
        place = {"shape": shape, "year": year, "age": age, "width": 10}
        in_page = js("maths/rates.js", "countShape", people, place)
        assert in_page.pop("deaths") == row["events"]
        assert sum(in_page.pop("years")) == pytest.approx(row["person_years"])
        assert in_page == {name: row[name] for name in ("start", "end", "approximate")}


def test_the_page_decomposes_as_python_does(js):
    w_a, w_b, k_a, k_b = np.random.default_rng(1).uniform(0.1, 90, (4, 6)).tolist()
    in_page = js("maths/rates.js", "kitagawa", [w_a, w_b], [k_a, k_b])
    gap = dm.kitagawa(w_a, k_a, w_b, k_b)
    assert [in_page[name] for name in ("difference", "rateEffect", "structureEffect")] == (
        pytest.approx([gap.difference, gap.rate_effect, gap.structure_effect])
    )


def test_deaths_at_mid_interval_make_the_two_rates_agree(open_page):
    widget = open_page("chapters/02-rates/1-three-rates").locator("[data-widget=three-rates]")
    for born, half_years in [(1921, 3), (1925, 7)]:
        for _ in range(half_years):
            widget.get_by_label(f"person born in {born}").press("ArrowRight")
    rates = outputs_of(widget)
    assert rates["exact_rate"] == pytest.approx(rates["approximate_rate"])

    widget.locator("select").select_option("square")
    widget.get_by_label("Year and age of the shape").press("End")
    assert state_of(widget)["year"] == 2010
    widget.locator("select").select_option("cohort")
    assert state_of(widget)["year"] == 2000
    assert_agrees_with_python(widget)


def test_the_paradox_of_example_10_can_be_undone_and_remade(open_page):
    widget = open_page("chapters/02-rates/6-decomposition").locator("[data-widget=standardisation]")
    assert [round(value, 3) for value in outputs_of(widget).values()] == [9.483, 9.8, 5.563, -5.881]
    assert "Paradox! Men" in widget.inner_text()

    widget.get_by_role("button", name="Same structure").click()
    assert outputs_of(widget)["structure_effect"] == 0
    assert "No paradox" in widget.inner_text()

    drag(widget.get_by_label("Share: Women, from age 80"), 0, -80)
    assert "Paradox! Men" in widget.inner_text()
    assert [sum(shares) for shares in state_of(widget)["shares"]] == pytest.approx([1, 1])
    assert_agrees_with_python(widget)

    widget.get_by_role("button", name="Same rates").click()
    assert outputs_of(widget)["rate_effect"] == 0
