from collections import Counter
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from demometria import InputError
from demometria.lexis.lines import decimal_years, life_lines, survivors_at_age, survivors_at_date
from demometria.lexis.triangles import regroup, split_lines

SHAPES = ["triangle", "cohort", "period-cohort", "square"]


def random_lines(seed, size=80, closed=False):
    random = np.random.default_rng(seed)
    birth = random.uniform(1990, 2000, size)
    entry = birth + (0 if closed else random.exponential(3, size) * (random.random(size) < 0.5))
    died = True if closed else random.random(size) < 0.6
    return life_lines(birth, entry + random.exponential(6, size), entry=entry, died=died)


def walk(lines, width):
    """The slow way: cut each line at every grid line, and look where each piece lies."""
    years = Counter()
    for birth, entry, end, _ in lines.itertuples(index=False):
        new_years = width * np.arange(birth // width, end // width + 1)
        cuts = [c for c in (*new_years, *np.arange(birth, end, width)) if entry < c < end]
        for start, stop in pairwise(sorted([entry, *cuts, end])):
            middle = (start + stop) / 2
            year, age = middle // width, (middle - birth) // width
            side = "lower" if year - age == birth // width else "upper"
            years[year * width, age * width, side] += stop - start
    return years


@pytest.mark.parametrize("width", [0.25, 1, 2.5, 5, 10])
@pytest.mark.parametrize("seed", range(3))
def test_matches_walking_along_each_line_and_conserves_totals(seed, width):
    lines = random_lines(seed)
    assert split_lines(lines, width=width).person_years.to_dict() == pytest.approx(
        walk(lines, width)
    )
    for by in SHAPES:
        cells = split_lines(lines, by=by, width=width)
        assert cells.events.sum() == lines.died.sum()
        assert cells.person_years.sum() == pytest.approx((lines.exit - lines.entry).sum())


@pytest.mark.parametrize("seed", range(3))
def test_deaths_are_the_drop_between_survivors(seed):
    lines = random_lines(seed, 2000, closed=True)
    kind_one = survivors_at_age(lines, 3)[1998] - survivors_at_age(lines, 4)[1999]
    assert split_lines(lines, by="cohort").events[1995, 3] == kind_one > 0
    kind_two = survivors_at_date(lines, 1998)[2] - survivors_at_date(lines, 1999)[3]
    assert split_lines(lines, by="period-cohort").events[1995, 1998] == kind_two > 0


def test_examples_1_and_2():
    lines = life_lines([1941, 1944, 1947, 1949], [2003, 2012, 1985, 2004])
    reaching = [survivors_at_age(lines, age).sum() for age in range(0, 80, 10)]
    assert reaching == [4, 4, 4, 4, 3, 3, 2, 0]
    alive = [survivors_at_date(lines, year).sum() for year in range(1950, 2030, 10)]
    assert alive == [4, 4, 4, 4, 3, 3, 1, 0]
    assert split_lines(lines.loc[[1]], width=10).person_years.sum() == pytest.approx(68)


@pytest.mark.parametrize(
    ("birth", "death", "cell"),
    [
        ("1991-03-01", "2012-03-01", (2012, 21, "lower")),
        ("1992-03-01", "2013-03-01", (2013, 21, "lower")),
        ("1991-03-01", "2012-02-29", (2012, 20, "upper")),
        ("1992-02-29", "2013-02-28", (2013, 20, "upper")),
        ("1992-02-29", "2013-03-01", (2013, 21, "lower")),
        ("1990-06-01", "2013-01-01", (2013, 22, "upper")),
        ("1990-01-01", "2013-01-01", (2013, 23, "lower")),
        ("1990-06-01", "1990-06-01", (1990, 0, "lower")),
        (1950.1, 1990.1, (1990, 40, "lower")),
    ],
)
def test_deaths_on_and_beside_grid_lines(birth, death, cell):
    assert split_lines(life_lines([birth], [death])).query("events > 0").index.tolist() == [cell]


def test_childbirths_within_the_fertile_ages():
    women = life_lines({"a": 1950, "b": 1952}, [2005, 1990])
    births = pd.Series([1964, 1972, 1985, 1980], ["a", "a", "a", "b"])
    cells = split_lines(women, by="cohort", width=10, events=births, ages=(15, 50))
    assert cells.events.tolist() == [0, 2, 1, 0]
    assert cells.person_years.tolist() == pytest.approx([10, 20, 18, 10])


def test_date_objects_read_as_their_text():
    stamps = pd.to_datetime(["1999-12-31", "2004-02-29"])
    assert (
        decimal_years(stamps.date).tolist() == decimal_years(["1999-12-31", "2004-02-29"]).tolist()
    )
    assert decimal_years(stamps).tolist() == pytest.approx([1999 + 365 / 366, 2004 + 59 / 366])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"exit": [2010, 1999]}, "exit is before birth at row 1"),
        ({"exit": [2010, None]}, "exit is missing at row 1"),
        ({"exit": [2010]}, "exit has 1 values for 2 people"),
        ({"entry": [1999, 2001]}, "entry is before birth at row 0"),
        ({"entry": 2011}, "exit is before entry at row 0"),
        ({"exit": ["2010-01-01", "03/04/2010"]}, "exit is not a date at row 1"),
        ({"exit": ["2010-01-01", 2010.5]}, "exit is not a date at row 1"),
        ({"died": ["no", "yes"]}, "died is neither True nor False at row 0"),
    ],
)
def test_bad_lines(arguments, message):
    with pytest.raises(InputError, match=message):
        life_lines(**{"birth": [2000, 2001], "exit": [2010, 2010]} | arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"width": 0}, "width must be above 0"),
        ({"width": 1e-7}, "wider grid"),
        ({"by": "circle"}, "by must be one of"),
        ({"events": {5: 2005}}, "no life line at person 5"),
        ({"events": {0: 2015}}, "outside the line at person 0"),
    ],
)
def test_bad_splits(arguments, message):
    with pytest.raises(InputError, match=message):
        split_lines(life_lines([2000], [2010]), **arguments)


@pytest.mark.parametrize("ages", [15, (15,), range(15, 50), [0, 1, 5]])
def test_ages_must_be_a_pair(ages):
    with pytest.raises(InputError, match=r"ages must be a pair \(from, to\)"):
        split_lines(random_lines(0), ages=ages)


@pytest.mark.parametrize(
    ("birth", "exit", "message"),
    [
        (pd.DataFrame({"born": [1950, 1960]}), [2000, 2001], "birth must be a list or a Series"),
        ([1950, 1960], pd.DataFrame({"left": [2000, 2001]}), "exit must be a list or a Series"),
        ({1950, 1960}, [2000, 2001], "birth must be a list or a Series, not a set"),
        ([19500101], [20000101], "birth is too large for a year at row 0"),
        ([1950, 1960], [2000, None], "exit is missing at row 1. For a living person"),
    ],
)
def test_dates_in_the_wrong_form_are_refused(birth, exit, message):
    with pytest.raises(InputError, match=message):
        life_lines(birth, exit)


def test_summer_and_winter_times_go_by_the_local_clock():
    moments = ["2001-01-01T00:00+01:00", "2001-07-02T00:00+02:00"]
    assert decimal_years(moments).tolist() == [2001.0, 2001.5]


def test_events_and_triangles_of_the_wrong_kind_are_refused():
    with pytest.raises(InputError, match="events must be a Series"):
        split_lines(random_lines(0), events=2000.5)
    with pytest.raises(InputError, match="triangles must be indexed"):
        regroup([1, 2], by="square")
