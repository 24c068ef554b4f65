"""Rossa's examples 3-10, to the digits that she prints."""

import pytest

import demometria as dm
from demometria import InputError, datasets
from demometria.lexis.lines import survivors_at_age
from demometria.rates.exposure import compare_exposure
from demometria.rates.measures import cbr, cdr, gfr, rate, rni
from demometria.rates.probabilities import cohort_exposure, probability, q_from_m
from demometria.rates.standardisation import standardise_indirectly


def rows(table, examples):
    return datasets.load(table).query("examples == @examples").set_index("person")


def deaths_and_births(examples, by):
    people = rows("example_lives", examples)
    women, children = people[people.sex == "female"], rows("example_childbirths", examples).date
    return (
        compare_exposure(people, by=by, width=10),
        compare_exposure(women, by=by, width=10, events=children, ages=(15, 50)),
    )


def printed(shape):
    """Events, exact person-years, survivors at the start and the end, approximate person-years."""
    return shape.round().tolist()


def test_example_3():
    deaths, births = deaths_and_births("3-5", "cohort")
    people = rows("example_lives", "3-5")
    assert (people.exit - people.birth).tolist() == pytest.approx([46, 55, 49, 38])
    assert deaths.approximate.tolist() == [40, 40, 40, 35, 20, 5]
    assert births.approximate.tolist() == [10, 20, 15, 10]
    born = survivors_at_age(people, 0).sum()
    assert cdr(deaths.events, deaths.person_years) == pytest.approx(4 / 188)
    assert cbr(born, deaths.person_years) == pytest.approx(4 / 188)
    assert rni(born, deaths.events, deaths.person_years) == 0
    assert cdr(deaths.events, deaths.approximate) == pytest.approx(4 / 180)
    assert gfr(births.events, births.person_years.sum()) == pytest.approx(3 / 58)
    assert gfr(births.events, births.approximate.sum()) == pytest.approx(3 / 55)


def test_example_4():
    deaths, births = deaths_and_births("3-5", "period-cohort")
    assert printed(deaths.loc[1940, 1980]) == [2, 34, 4, 2, 30]
    assert printed(births.loc[1940, 1980]) == [1, 18, 2, 1, 15]


def test_example_5():
    deaths, births = deaths_and_births("3-5", "cohort")
    assert deaths.loc[1940, 30].tolist() == pytest.approx([1, 38, 4, 3, 35])
    assert births.loc[1940, 30].tolist() == pytest.approx([1, 18, 2, 1, 15])


def test_example_6():
    deaths, births = deaths_and_births("6", "square")
    assert deaths.loc[2000].sum().tolist() == pytest.approx([2, 133, 13, 14, 135])
    assert births.loc[2000].sum().tolist() == pytest.approx([4, 53, 5, 5, 50])
    assert deaths.loc[2000, 30].tolist() == pytest.approx([1, 33, 4, 3, 35])
    assert births.loc[2000, 30].tolist() == pytest.approx([2, 28, 3, 2, 25])


def test_example_7():
    square = compare_exposure(rows("example_lives", "7-8"), by="square").loc[2013, 3]
    assert (square.events, square.start) == (3, 2)
    with pytest.raises(InputError, match="events exceeds survivors"):
        probability(square.events, square.start)


def test_example_8():
    shape = compare_exposure(rows("example_lives", "7-8"), by="cohort").loc[2009, 3]
    assert (shape.start, shape.events) == (4, 3)
    a = (shape.person_years - shape.end) / shape.events
    assert round(a, 2) == 0.53
    assert shape.person_years == pytest.approx(1 + 0.6 + 0.2 + 0.8)
    # Her 2.59 comes from rounding a first.
    assert cohort_exposure(4, 3, a=0.53) == pytest.approx(2.59)
    assert q_from_m(rate(shape.events, shape.person_years), a=a) == pytest.approx(3 / 4)


def test_example_9():
    poland = datasets.load("poland_deaths_2017").set_index("age")
    assert poland.sum().tolist() == [402_852, 38_422_346]
    m = rate(poland.deaths, poland.population, per=1000)
    column_5 = [0.511, 0.233, 0.620, 1.088, 2.649, 7.334, 16.085, 33.539, 107.919]
    assert m.round(3).tolist() == column_5
    # She prints 0.065 at ages 70-80, which makes the column add up to 1.
    column_4 = [0.103, 0.097, 0.130, 0.164, 0.137, 0.130, 0.132, 0.064, 0.042]
    assert (poland.population / poland.population.sum()).round(3).tolist() == column_4
    assert round(cdr(poland.deaths, poland.population, per=1000), 3) == 10.485
    assert round(dm.standardise(m, poland.population), 3) == 10.485


def test_example_10():
    table = datasets.load("poland_sexes_2017").set_index("age")
    rates, shares = [table.rate_men, table.rate_women], [table.share_men, table.share_women]
    crude = [dm.standardise(w, k) for w, k in zip(rates, shares, strict=True)]
    direct = [dm.standardise(w, sum(shares) / 2) for w in rates]
    indirect = [standardise_indirectly(k, sum(rates) / 2) for k in shares]
    assert [round(w, 3) for w in crude] == [9.483, 9.800]
    assert [round(w, 3) for w in direct] == [12.748, 7.184]
    assert [round(w, 3) for w in indirect] == [7.026, 12.907]
    gap = dm.kitagawa(rates[0], shares[0], rates[1], shares[1])
    effects = [gap.difference, gap.rate_effect, gap.structure_effect]
    assert [round(effect, 3) for effect in effects] == [-0.317, 5.563, -5.881]
    # Her 5.564 is the difference of the two rounded rates.
    assert round(direct[0], 3) - round(direct[1], 3) == pytest.approx(5.564)
