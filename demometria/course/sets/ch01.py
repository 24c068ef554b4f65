"""Chapter 1: reading a Lexis diagram, and counting person-years."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from demometria.course import Dice, Exercise, ExerciseSet, Tolerance, no_data
from demometria.course.sets import two_cohorts
from demometria.course.sets.two_cohorts import AGES, COHORTS, TwoCohorts

WHOLE = Tolerance(absolute=0.01)

grid = Exercise("1", book=two_cohorts.book, draw=two_cohorts.draw)


def _by(name: str, keys: tuple[int, ...], value: Callable[[int], float]) -> pd.Series:
    return pd.Series({key: value(key) for key in keys}).rename_axis(name)


def _two_triangles(g: TwoCohorts, cohort: int, upper_lag: int) -> pd.Series:
    """At ages 20 and 21: a cohort's lower triangle, and the upper one this many years later."""

    def births(age: int) -> float:
        return g.born(cohort + age, age, "lower") + g.born(cohort + age + upper_lag, age, "upper")

    return _by("age", (20, 21), births)


def _in_year(g: TwoCohorts, year: int, triangles: tuple[str, ...]) -> list[float]:
    return [count for age in AGES for side in triangles if (count := g.born(year, age, side))]


def _by_year(g: TwoCohorts, *triangles: str, shift: int = 0) -> pd.Series:
    return _by("year", (2010, 2011, 2012), lambda t: sum(_in_year(g, t + shift, triangles)))


def _sum_text(terms: list[float]) -> str:
    return f"${' + '.join(f'{term:g}' for term in terms)} = {sum(terms):g}$"


grid.number(
    "births_by_age",
    answer=lambda g: _two_triangles(g, 1990, 1),
    tolerance=WHOLE,
    mistakes={
        "That is a square, and its upper triangle belongs to the women born in 1989. "
        "Follow one cohort into the next year.": lambda g: _two_triangles(g, 1990, 0),
        "Those are the women born in 1989. The 1990 cohort turns 20 during 2010.": lambda g: (
            _two_triangles(g, 1989, 1)
        ),
        "A cohort stays at one age for parts of two calendar years. Add its upper triangle.": (
            lambda g: [g.born(1990 + age, age, "lower") for age in (20, 21)]
        ),
    },
    working=lambda g: (
        "These are events of kind I, so add the lower triangle of year $1990 + x$ and the upper "
        "triangle of the year after. "
        + " ".join(
            f"At {x}: {_sum_text([g.born(1990 + x, x, 'lower'), g.born(1991 + x, x, 'upper')])}."
            for x in (20, 21)
        )
    ),
    points=2,
)
grid.number(
    "births_by_year",
    answer=lambda g: _by_year(g, "lower", "upper"),
    tolerance=WHOLE,
    mistakes={
        "You have only the births after the mother's birthday. Add the upper triangles.": (
            lambda g: _by_year(g, "lower")
        ),
        "A year's column starts at its label, which marks 1 January. Move one column right.": (
            lambda g: _by_year(g, "lower", "upper", shift=-1)
        ),
    },
    working=lambda g: (
        "Add every triangle in the year's column. "
        + " ".join(
            f"In {t}: {_sum_text(_in_year(g, t, ('upper', 'lower')))}." for t in (2010, 2011, 2012)
        )
        + " The total for 2010 lacks the younger cohort's births at 19, which are off the grid."
    ),
    points=3,
)
grid.number(
    "deaths_both",
    answer=lambda g: sum(g.deaths(cohort, 23) for cohort in COHORTS),
    tolerance=WHOLE,
    mistakes={
        "Completed age 23 starts at the 23rd birthday; you counted the year before it.": lambda g: (
            sum(g.deaths(cohort, 22) for cohort in COHORTS)
        ),
        "That is one cohort. Add the other.": lambda g: g.deaths(1989, 23),
    },
    working=lambda g: (
        "The cohorts are closed, so whoever has a 23rd birthday and no 24th has died: $"
        + " + ".join(f"({g.reaching(c, 23):g} - {g.reaching(c, 24):g})" for c in COHORTS)
        + f" = {sum(g.deaths(c, 23) for c in COHORTS):g}$ thousand."
    ),
)
grid.number(
    "deaths_1990",
    answer=lambda g: g.deaths(1990, 23),
    tolerance=WHOLE,
    mistakes={
        "That is the 1989 cohort. Women born in 1990 turn 23 during 2013.": lambda g: g.deaths(
            1989, 23
        ),
        "Completed age 23 lies between the 23rd birthday and the 24th.": lambda g: g.deaths(
            1990, 22
        ),
    },
    working=lambda g: (
        f"$U_{{23}}(2013) - U_{{24}}(2014) = {g.reaching(1990, 23):g} - "
        f"{g.reaching(1990, 24):g} = {g.deaths(1990, 23):g}$ thousand."
    ),
)
grid.choice(
    "upper_triangle_cohort",
    answer="B",
    hints={
        "A": "Someone born then is already 23 when 2012 begins.",
        "C": "Those women turn 22 during 2012, so they enter the square from below.",
        "D": "That is true of the whole square. One triangle holds one cohort.",
    },
    working=lambda _: (
        "The upper triangle is entered from the left, by women already 22 on 1 January 2012. "
        "They were born in $2012 - 22 - 1 = 1989$."
    ),
)


@dataclass(frozen=True)
class Study:
    """Invented life lines, one row a person, observed from the start of 2010 to that of 2015."""

    people: pd.DataFrame

    def years(self) -> pd.Series:
        return self.people.exit - self.people.entry


def _study(births: list[float], entries: list[float], exits: list[float]) -> Study:
    columns = {"birth": births, "entry": entries, "exit": exits}
    people = pd.DataFrame(columns, pd.Index(list("ABCD"), name="person")).round(1)
    return Study(people.assign(died=[True, False, False, True]))


def _draw_study(dice: Dice) -> Study:
    return _study(
        [dice.uniform(1930.6, 1931.9), dice.uniform(1928, 1929.9), *dice.uniforms(1932, 1934.5, 2)],
        [2010, 2010, *dice.uniforms(2010.2, 2011.8, 2)],
        [dice.uniform(2012.2, 2014.8), 2015, *dice.uniforms(2012.2, 2014.8, 2)],
    )


def _years_past_80(s: Study) -> pd.Series:
    start = (s.people.birth + 80).clip(lower=s.people.entry)
    return (s.people.exit - start).clip(lower=0).round(1)


study = Exercise(
    "1A",
    book=lambda: _study(
        [1931.5, 1929.0, 1933.2, 1932.4],
        [2010, 2010, 2011.0, 2010.5],
        [2013.5, 2015, 2012.6, 2014.0],
    ),
    draw=_draw_study,
)
study.number(
    "exposure",
    answer=lambda s: s.years().sum(),
    tolerance=WHOLE,
    mistakes={
        "People who left alive were at risk too, for as long as they were observed.": lambda s: (
            s.years()[s.people.died].sum()
        ),
        "Two people entered late. Their time counts only from their entry.": lambda s: (
            s.people.exit - 2010
        ).sum(),
        "Those are whole lives. Count only the time under observation.": lambda s: (
            s.people.exit - s.people.birth
        ).sum(),
    },
    working=lambda s: (
        f"Exit less entry, person by person: {_sum_text(s.years().round(1).tolist())}."
    ),
)
study.number(
    "exposure_past_80",
    answer=lambda s: _years_past_80(s).sum(),
    tolerance=WHOLE,
    mistakes={
        "One person was past 80 before the study began. Count from entry.": lambda s: (
            (s.people.exit - s.people.birth - 80).clip(lower=0).sum()
        ),
        "For those who turn 80 during the study, leave out the time before that birthday.": (
            lambda s: s.years()[s.people.exit - s.people.birth >= 80].sum()
        ),
    },
    working=lambda s: (
        "Each person counts from the later of entry and the 80th birthday until exit, and for "
        f"nothing if exit comes first: {_sum_text(_years_past_80(s).tolist())}."
    ),
)


def _line_and_square(dice: Dice) -> tuple[float, float, int, int]:
    """A life that ends somewhere in the square, having entered it from the left or from below."""
    age, year = dice.integer(0, 90), dice.integer(1990, 2020)
    birth = year - age + dice.uniform(-0.8, 0.8)
    start, end = max(year, birth + age), min(year + 1, birth + age + 1)
    return birth, start + (end - start) * dice.uniform(0.1, 0.9), age, year


def _case(dice: Dice) -> tuple[float, float, int, int]:
    birth, death, age, year = _line_and_square(dice)
    return birth, death + dice.choice([0, 0, 3, -min(2, age)]), age, year


own_function = no_data("1B")
own_function.function(
    "years_in_square",
    case=_case,
    answer=lambda birth, death, x, t: max(0, min(death, birth + x + 1, t + 1) - max(birth + x, t)),
    tolerance=Tolerance(absolute=1e-6),
    mistakes={
        "Someone who dies before reaching the square spends 0 years in it, not less.": (
            lambda birth, death, x, t: min(death, birth + x + 1, t + 1) - max(birth + x, t)
        ),
        "The line stops at death, which may come inside the square.": lambda birth, death, x, t: (
            max(0, min(birth + x + 1, t + 1) - max(birth + x, t))
        ),
        "That is the time at this age, in any year. Cut it to the calendar year as well.": (
            lambda birth, death, x, t: max(0, min(death, birth + x + 1) - (birth + x))
        ),
    },
)

SET = ExerciseSet("ch01", [grid, study, own_function])
