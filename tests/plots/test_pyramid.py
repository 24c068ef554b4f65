import numpy as np
import pytest

from demometria import InputError
from demometria.plots.pyramid import pyramid

MEN, WOMEN = {0: 10, 1: 20, 5: 10}, {0: 10, 1: 30, 5: 20}


def areas(axes):
    bars = [patch.get_data() for patch in axes.patches]
    return [float(bar.values @ np.diff(bar.edges)) for bar in bars]


@pytest.mark.parametrize(
    ("scale", "sizes"), [("total", [-40, 60]), ("sex", [-100, 100]), ("counts", [-40, 60])]
)
def test_area_is_size_with_men_on_the_left(scale, sizes):
    assert areas(pyramid(MEN, WOMEN, scale=scale)) == pytest.approx(sizes)


def test_an_outline_has_its_own_ages_and_fits_the_axes():
    axes = pyramid(MEN, WOMEN, outline=({0: 7}, {0: 3}), outline_label="Babies")
    assert areas(axes) == pytest.approx([-40, 60, -70, 30])
    assert -axes.get_xlim()[0] == axes.get_xlim()[1] > 70
    assert [text.get_text() for text in axes.figure.legends[0].texts] == ["Babies"]


def test_bad_input():
    with pytest.raises(InputError, match="men and women must have the same groups"):
        pyramid(MEN, {0: 1})
    with pytest.raises(InputError, match="men is zero at every age"):
        pyramid({0: 0}, {0: 1}, scale="sex")
    with pytest.raises(InputError, match="outline must be a pair"):
        pyramid(MEN, WOMEN, outline=MEN)
