import math

import numpy as np
import pytest
from scipy.integrate import quad

from demometria import InputError
from demometria.population.growth import (
    crude_rates,
    doubling_time,
    grow,
    growth_rate,
    person_years,
    time_to_multiply,
)


def test_examples_17_to_19():
    world = crude_rates(
        6_958_169_159, 7_383_008_770, births=701_346_033, deaths=276_506_422, years=5
    )
    assert world.NMR == 0
    assert world[["CRTI", "CBR", "CDR"]].round(4).tolist() == [0.0119, 0.0196, 0.0077]
    poland = crude_rates(38_432_992, 38_433_558, births=401_982, deaths=402_852).round(5)
    assert poland[["CBR", "CDR", "NMR", "RNI"]].tolist() == [0.01046, 0.01048, 0.00004, -0.00002]


def test_examples_20_and_21():
    assert [round(doubling_time(r), 1) for r in (0.03, 0.01)] == [23.1, 69.3]
    assert round(growth_rate(38_437_239, 38_432_992), 5) == -0.00011
    assert round(growth_rate(38_432_992, 38_433_558), 5) == 0.00001
    assert round(growth_rate(38_437_239, 38_433_558, 2), 5) == -0.00005


@pytest.mark.parametrize("r", [-2, -0.05, -1e-9, -1e-16, 0, 1e-16, 1e-13, 1e-7, 0.03, 2])
def test_person_years_are_the_area_even_as_r_nears_zero(r):
    area, _ = quad(lambda t: 38e6 * math.exp(r * t), 0, 10)
    assert person_years(38e6, grow(38e6, r, 10), 10) == pytest.approx(area, rel=1e-13)


def test_mean_rates_of_equal_periods_average():
    for a, b, c in np.random.default_rng(0).uniform(1, 1000, (20, 3)):
        mean = (growth_rate(a, b, 7) + growth_rate(b, c, 7)) / 2
        assert mean == pytest.approx(growth_rate(a, c, 14))
        assert time_to_multiply(mean, c / a) == pytest.approx(14)


def test_what_never_happens_takes_for_ever():
    assert doubling_time(0) == doubling_time(-0.01) == time_to_multiply(0, 0.5) == math.inf
    assert time_to_multiply(0, 1) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: doubling_time(math.nan), "r must be a finite number"),
        (lambda: time_to_multiply(0.01, 0), "factor must be above 0"),
        (lambda: growth_rate(0, 10), "start must be above 0"),
        (lambda: person_years(10, 10, 0), "years must be above 0"),
        (lambda: grow(10, 3, 1000), "divide it by 100"),
        (lambda: crude_rates(10, 10, births=-1, deaths=0), "births must be at least 0"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
