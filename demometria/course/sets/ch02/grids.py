"""Exercises 2.1 and 2.2: rates and probabilities read from a Lexis grid."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from demometria.course import Dice, Exercise, Tolerance
from demometria.course.sets import two_cohorts
from demometria.course.sets.two_cohorts import COHORTS, TwoCohorts

TWO_DECIMALS = Tolerance(absolute=0.006)
FIVE_DECIMALS = Tolerance(absolute=6e-6)
GENERATIONS = (1960, 1961)
NOT_A_RATE = (
    "That divides by those alive at the start, as a probability does. The question asks for a "
    "rate, so divide by person-years."
)
NOT_A_PROBABILITY = "That is a rate; the question asks for a probability."

# For each age, year or cohort asked about: the living at the start and at the end.
Spans: TypeAlias = dict[str, tuple[float, float]]


def _rates(spans: Spans, per: float = 1000) -> dict[str, float]:
    return {key: per * (start - end) / ((start + end) / 2) for key, (start, end) in spans.items()}


def _risks(spans: Spans, per: float = 1) -> dict[str, float]:
    return {key: per * (start - end) / start for key, (start, end) in spans.items()}


def _rates_text(spans: Spans) -> str:
    return "\n".join(
        f"- {key}: ${start - end:g} / {(start + end) / 2:g} \\cdot 1000 = {_rates(spans)[key]:.2f}$"
        for key, (start, end) in spans.items()
    )


def _risks_text(spans: Spans) -> str:
    return "\n".join(
        f"- {key}: $({start:g} - {end:g}) / {start:g} = {_risks(spans)[key]:.5f}$"
        for key, (start, end) in spans.items()
    )


def _added_up(spans_of: Callable[[int], Spans]) -> list[float]:
    """The mistake of adding the probabilities of the two generations."""
    first, second = (_risks(spans_of(generation)).values() for generation in GENERATIONS)
    return [a + b for a, b in zip(first, second, strict=True)]


@dataclass(frozen=True)
class Survivors:
    """Two closed generations in thousands, keyed by (year, age): exact age, and completed age."""

    birthdays: pd.Series
    new_years: pd.Series

    def by_age(self, ages: Iterable[int], *born: int) -> Spans:
        """Survivors of kind I of these generations together, at each age and the next."""
        counts = self.birthdays.to_dict()

        def reaching(age: int) -> float:
            return float(sum(counts[s + age, age] for s in born))

        return {f"age {x}": (reaching(x), reaching(x + 1)) for x in ages}

    def by_year(self, years: Iterable[int], *born: int) -> Spans:
        """Survivors of kind II of these generations together, as each year opens and closes."""
        counts = self.new_years.to_dict()

        def alive(year: int) -> float:
            return float(sum(counts[year, year - s - 1] for s in born))

        return {f"year {t}": (alive(t), alive(t + 1)) for t in years}


def _staircases(*generations: list[int]) -> Survivors:
    """Each list climbs from the 1 January at age 19 to the 25th birthday, by alternate kinds."""

    def every_other(first: int, years_behind: int) -> pd.Series:
        counts = {
            (born + age, age - years_behind): count
            for born, staircase in zip(GENERATIONS, generations, strict=True)
            for age, count in enumerate(staircase[first::2], 20)
        }
        return pd.Series(counts).rename_axis(["year", "age"]).sort_index()

    return Survivors(birthdays=every_other(1, 0), new_years=every_other(0, 1))


def _draw_staircase(dice: Dice) -> list[int]:
    losses = [dice.integer(1, 4) + step // 4 for step in range(12)]
    return [int(count) for count in dice.integer(300, 360) - np.cumsum(losses)]


AGES, YEARS = range(20, 25), range(1981, 1986)
TWO_AGES, THREE_YEARS = (21, 22), (1981, 1982, 1983)

survivors = Exercise(
    "2.1",
    book=lambda: _staircases(
        [340, 338, 336, 333, 330, 326, 321, 319, 313, 310, 304, 299],
        [321, 318, 316, 312, 309, 305, 302, 297, 293, 287, 282, 275],
    ),
    draw=lambda dice: _staircases(_draw_staircase(dice), _draw_staircase(dice)),
)
survivors.number(
    "cohort_rates",
    answer=lambda g: _rates(g.by_age(AGES, 1960)),
    tolerance=TWO_DECIMALS,
    mistakes={
        NOT_A_RATE: lambda g: _risks(g.by_age(AGES, 1960), 1000),
        "That is the generation of 1961. The one you want turns 20 during 1980.": lambda g: _rates(
            g.by_age(AGES, 1961)
        ),
        "You went from New Year to New Year. A cohort rate runs from birthday to birthday.": (
            lambda g: _rates(g.by_year(range(1980, 1985), 1960))
        ),
    },
    working=lambda g: (
        "Deaths are the drop between two bold numbers, and exposure is their mean.\n\n"
        + _rates_text(g.by_age(AGES, 1960))
    ),
    points=3,
)
survivors.number(
    "period_cohort_rates",
    answer=lambda g: _rates(g.by_year(YEARS, 1961)),
    tolerance=TWO_DECIMALS,
    mistakes={
        NOT_A_RATE: lambda g: _risks(g.by_year(YEARS, 1961), 1000),
        "You went from birthday to birthday. A calendar year lies between two vertical segments.": (
            lambda g: _rates(g.by_age(AGES, 1961))
        ),
        "That is the generation of 1960. Those born in 1961 are 19 when 1981 opens.": lambda g: (
            _rates(g.by_year(range(1980, 1985), 1960))
        ),
    },
    working=lambda g: (
        "Deaths are the drop between two 1 January counts, and exposure is their mean.\n\n"
        + _rates_text(g.by_year(YEARS, 1961))
    ),
    points=3,
)
survivors.choice(
    "rates_meaning",
    answer="C",
    hints={
        "A": "A share of those who start is a probability. What did you divide by?",
        "B": "The generation of 1961 has two completed ages in the course of 1983.",
        "D": "That describes a square, which holds two generations.",
    },
    working=lambda _: (
        "Both are deaths per 1,000 person-years of one generation. The cohort rate keeps to one "
        "age and spans two calendar years; the period-cohort rate keeps to one year and spans two "
        "ages."
    ),
)
survivors.number(
    "pooled_probabilities",
    answer=lambda g: _risks(g.by_age(TWO_AGES, *GENERATIONS)),
    tolerance=FIVE_DECIMALS,
    mistakes={
        NOT_A_PROBABILITY: lambda g: _rates(g.by_age(TWO_AGES, *GENERATIONS), 1),
        "That is one generation. Pool the deaths of both, and their survivors.": lambda g: _risks(
            g.by_age(TWO_AGES, 1960)
        ),
        "Add the two generations' counts, not their probabilities.": lambda g: _added_up(
            lambda born: g.by_age(TWO_AGES, born)
        ),
    },
    working=lambda g: (
        "Add the two generations at each birthday, then divide the drop by the first count.\n\n"
        + _risks_text(g.by_age(TWO_AGES, *GENERATIONS))
    ),
    points=2,
)
survivors.number(
    "prospective_probabilities",
    answer=lambda g: _risks(g.by_year(THREE_YEARS, *GENERATIONS)),
    tolerance=FIVE_DECIMALS,
    mistakes={
        NOT_A_PROBABILITY: lambda g: _rates(g.by_year(THREE_YEARS, *GENERATIONS), 1),
        "That is one generation. Each 1 January line has two counts, one above the other.": (
            lambda g: _risks(g.by_year(THREE_YEARS, 1960))
        ),
        "Add the two generations' counts, not their probabilities.": lambda g: _added_up(
            lambda born: g.by_year(THREE_YEARS, born)
        ),
    },
    working=lambda g: (
        "Add the two counts on each 1 January line, then divide the drop by the first sum.\n\n"
        + _risks_text(g.by_year(THREE_YEARS, *GENERATIONS))
    ),
    points=3,
)
survivors.choice(
    "probabilities_meaning",
    answer="A",
    hints={
        "B": "Look at the segments on which you read the denominators of (d).",
        "C": "A probability divides by people, not by the years that they live.",
        "D": "The denominator of (e) leaves out those who died before 1982.",
    },
    working=lambda _: (
        "A probability is conditional on being alive at the start. For $q_x$ the start is a "
        "birthday, and for the prospective probability it is 1 January."
    ),
)


def _span(g: TwoCohorts, age: int, *born: int) -> tuple[float, float]:
    return sum(g.reaching(s, age) for s in born), sum(g.reaching(s, age + 1) for s in born)


def _at_24(g: TwoCohorts, age: int = 24) -> Spans:
    return {f"born {s}": _span(g, age, s) for s in COHORTS} | {"both": _span(g, age, *COHORTS)}


def _births_at_21(g: TwoCohorts) -> float:
    return g.born(2010, 21, "lower") + g.born(2011, 21, "upper")


def _years_at_21(g: TwoCohorts) -> float:
    return sum(_span(g, 21, 1989)) / 2


mothers = Exercise("2.2", book=two_cohorts.book, draw=two_cohorts.draw)
mothers.number(
    "fertility_at_21",
    answer=lambda g: 1000 * _births_at_21(g) / _years_at_21(g),
    tolerance=TWO_DECIMALS,
    mistakes={
        NOT_A_RATE: lambda g: 1000 * _births_at_21(g) / g.reaching(1989, 21),
        "Wrong triangle: you took one calendar year, and part of it was lived at age 20.": (
            lambda g: (
                1000 * (g.born(2010, 21, "lower") + g.born(2010, 20, "upper")) / _years_at_21(g)
            )
        ),
        "The generation is 21 for parts of two calendar years. Add its other triangle.": (
            lambda g: 1000 * g.born(2010, 21, "lower") / _years_at_21(g)
        ),
    },
    working=lambda g: (
        f"The births are ${g.born(2010, 21, 'lower'):g} + {g.born(2011, 21, 'upper'):g}$, and the "
        f"exposure is $({g.reaching(1989, 21):g} + {g.reaching(1989, 22):g}) / 2$. So the rate is "
        f"${_births_at_21(g):g} / {_years_at_21(g):g} \\cdot 1000 = "
        f"{1000 * _births_at_21(g) / _years_at_21(g):.2f}$."
    ),
)
mothers.number(
    "mortality_at_23",
    answer=lambda g: _rates({"": _span(g, 23, 1990)})[""],
    tolerance=TWO_DECIMALS,
    mistakes={
        NOT_A_RATE: lambda g: _risks({"": _span(g, 23, 1990)}, 1000),
        "That is the generation of 1989. Women born in 1990 turn 23 during 2013.": lambda g: _rates(
            {"": _span(g, 23, 1989)}
        ),
        "Completed age 23 lies between the 23rd birthday and the 24th.": lambda g: _rates(
            {"": _span(g, 22, 1990)}
        ),
    },
    working=lambda g: (
        "Divide the drop between the 23rd and 24th birthdays by the mean of the two counts.\n\n"
        + _rates_text({"age 23": _span(g, 23, 1990)})
    ),
)
mothers.number(
    "probabilities_at_24",
    answer=lambda g: _risks(_at_24(g)),
    tolerance=FIVE_DECIMALS,
    mistakes={
        NOT_A_PROBABILITY: lambda g: _rates(_at_24(g), 1),
        "Completed age 24 starts at the 24th birthday; you took the year before it.": lambda g: (
            _risks(_at_24(g, 23))
        ),
    },
    working=lambda g: (
        "Divide the deaths by those who reach their 24th birthday.\n\n" + _risks_text(_at_24(g))
    ),
    points=2,
)
