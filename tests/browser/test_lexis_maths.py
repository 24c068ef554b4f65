import numpy as np
import pandas as pd
import pytest

from demometria.lexis.lines import life_lines
from demometria.lexis.triangles import split_lines
from tests.browser.pages import assert_agrees_with_python, outputs_of


@pytest.mark.parametrize("decimals", [0, 3])
def test_the_page_splits_lines_as_python_does(js, decimals):
    random = np.random.default_rng(decimals)
    birth = random.uniform(1940, 1970, 60).round(decimals)
    death = birth + random.uniform(1, 50, 60).round(decimals)
    people = [{"birth": b, "death": d, "children": []} for b, d in zip(birth, death, strict=True)]
    in_page = pd.DataFrame(js("maths/lexis.js", "splitLines", people, 10))
    in_page = in_page.set_index(["year", "age", "triangle"]).sort_index()
    in_python = split_lines(life_lines(birth, death), width=10)
    assert in_page.index.tolist() == in_python.index.tolist()
    assert in_page.deaths.tolist() == in_python.events.tolist()
    assert in_page.years.tolist() == pytest.approx(in_python.person_years.tolist())


def test_people_can_be_added_and_removed(open_page):
    widget = open_page("chapters/01-lexis/2-life-lines").locator("[data-widget=life-lines]")
    assert outputs_of(widget)["person_years"] == 62 + 68 + 38 + 55
    widget.get_by_role("button", name="Remove the last person").click()
    assert outputs_of(widget)["person_years"] == 62 + 68 + 38
    widget.get_by_role("button", name="Add a woman").click()
    assert outputs_of(widget)["person_years"] == 62 + 68 + 38 + 47
    assert_agrees_with_python(widget)
