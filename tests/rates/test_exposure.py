import numpy as np
import pandas as pd
import pytest

from demometria import InputError, datasets
from demometria.lexis.lines import life_lines
from demometria.rates.exposure import approximate_exposure, compare_exposure


def closed_population():
    random = np.random.default_rng(2)
    birth = random.uniform(1900, 1930, 300)
    return life_lines(birth, birth + random.exponential(12, 300))


@pytest.mark.parametrize("width", [0.5, 1, 10])
def test_deaths_are_the_drop_across_a_parallelogram(width):
    by_age = compare_exposure(closed_population(), by="cohort", width=width)
    assert (by_age.start - by_age.end).tolist() == by_age.events.tolist()
    by_year = compare_exposure(closed_population(), by="period-cohort", width=width)
    already_born = by_year.query("year > cohort")
    assert (already_born.start - already_born.end).tolist() == already_born.events.tolist()


@pytest.mark.parametrize("by", ["cohort", "period-cohort"])
def test_the_approximation_is_exact_when_deaths_fall_midway(by):
    birth = np.full(4, 2000.0)
    shapes = compare_exposure(life_lines(birth, [2001, 2003, 2003, 2007]), by=by, width=2)
    assert shapes.approximate.tolist() == shapes.person_years.tolist() == [7, 4, 2, 1]


def test_late_entry_and_censoring_count_only_while_observed():
    lines = life_lines([1950.5, 1950.25], [2001.75, 2003], entry=[1999, 2001.1], died=False)
    squares = compare_exposure(lines, by="square")
    assert squares.loc[2001, 50].tolist() == pytest.approx([0, 0.65, 1, 0, 0.5])
    assert squares.loc[2001, 51].tolist() == pytest.approx([0, 1, 0, 1, 0.5])


def test_mean_of_two_januaries_against_the_scottish_exposure(shared_data):
    def read(name):
        table = pd.read_csv(shared_data / "hmd" / f"GBR_SCO.{name}.txt", sep=r"\s+", skiprows=2)
        return table.astype({"Year": str, "Age": str}).set_index(["Year", "Age"]).Total

    people, ages = read("Population"), [str(age) for age in range(1, 80)]
    ours = approximate_exposure(people["2000"][ages], people["2001"][ages])
    assert ours.tolist() == pytest.approx(read("Exposures_1x1")["2000"][ages].tolist(), rel=0.002)


def test_bad_input():
    with pytest.raises(InputError, match="by must be one of"):
        compare_exposure(closed_population(), by="triangle")
    with pytest.raises(InputError, match="same groups"):
        approximate_exposure(datasets.halley(), datasets.halley().iloc[1:])
