"""The exercises on Lotka's model and on projection."""

from dataclasses import dataclass
from math import log, log10

import numpy as np
import pandas as pd

from demometria.checks import Array
from demometria.course import Dice, Exercise, Tolerance, handed_out, no_data
from demometria.course.sets import women_of_a_year
from demometria.course.sets.ch06.totals import COMMON_LOGARITHM
from demometria.course.sets.women_of_a_year import FEMALE_SHARE, WomenOfAYear

RHO_2017 = -0.0121


@dataclass(frozen=True)
class OneYear(WomenOfAYear):
    """The same with a name, such as "Poland, 2000", and where the figures are from."""

    name: str
    credit: str

    def rho(self) -> float:
        return log(self.nrr()) / self.generation_length()


def _named(women: WomenOfAYear, name: str, credit: str) -> OneYear:
    return OneYear(women.asfr, women.survivors, name, credit)


def _draw_year(dice: Dice) -> OneYear:
    while True:
        (country, credit), year = women_of_a_year.draw_country(dice), dice.integer(1950, 2019)
        drawn = _named(women_of_a_year.from_un(country, year), f"{country}, {year}", credit)
        # Too near to example 22, and rounding would decide the comparison with it.
        if abs(drawn.rho() - RHO_2017) > 0.0005:
            return drawn


lotka = Exercise(
    "6.4",
    book=lambda: _named(
        women_of_a_year.from_rossa(2000),
        "Poland, 2000",
        "rates from Statistics Poland (Rossa's table 16), and survival from UN estimates",
    ),
    draw=_draw_year,
)
lotka.number(
    "generation_length",
    answer=OneYear.generation_length,
    tolerance=Tolerance(absolute=0.012),
    mistakes={
        "Births happen throughout a group. Use its middle age, not its first.": lambda w: (
            w.generation_length() - 2.5
        ),
        "The group 15–19 runs to the 20th birthday. Where is its middle?": lambda w: (
            w.generation_length() - 0.5
        ),
        "That is the top of the fraction. Divide by the sum of the weights.": (
            OneYear.age_weighted_sum
        ),
    },
    working=lambda w: (
        "Multiply each rate by survival to the middle of its group, and use the products as "
        f"weights for 17.5, 22.5 and so on. By (6.69), $T = {w.age_weighted_sum():.4f} / "
        f"{w.products().sum():.5f} = {w.generation_length():.2f}$ years."
    ),
    points=2,
)
lotka.number(
    "intrinsic_rate",
    answer=OneYear.rho,
    # Wide enough for (6.76) on the book's data.
    tolerance=Tolerance(absolute=0.00018),
    mistakes={
        "Only daughters count. Is c in your NRR?": lambda w: (
            log(w.nrr() / FEMALE_SHARE) / w.generation_length()
        ),
        "That spreads a generation's change evenly over its years. Growth compounds.": lambda w: (
            (w.nrr() - 1) / w.generation_length()
        ),
        COMMON_LOGARITHM: lambda w: log10(w.nrr()) / w.generation_length(),
    },
    working=lambda w: (
        rf"By (5.11), $NRR = 5 \times 0.485 \times {w.products().sum():.4f} = {w.nrr():.3f}$. "
        rf"By (6.74), $\rho \approx \ln {w.nrr():.3f} / {w.generation_length():.2f} = "
        f"{w.rho():.4f}$."
    ),
    points=2,
)
lotka.choice(
    "against_example_22",
    answer=lambda w: "A" if w.rho() > 0 else "B" if w.rho() > RHO_2017 else "C",
    hints={
        "A": "Look at the sign of your rate.",
        "B": "That needs a rate between zero and the one in example 22.",
        "C": "That needs a rate further below zero than the one in example 22.",
        "D": "That is true of actual growth. A stable population has its own age structure.",
    },
    working=lambda w: (
        rf"Here $\rho \approx {w.rho():.4f}$, against ${RHO_2017}$ in example 22. Both parts of "
        f"(6.74) matter: the NRR is {w.nrr():.3f} against 0.701, and $T$ is "
        f"{w.generation_length():.2f} years against 29.41."
    ),
)
lotka.written("comparison")


@dataclass(frozen=True)
class ThreeGroups:
    """Invented women aged 0-24, 25-49 and 50+. Only the middle group has children."""

    women: list[int]
    person_years: list[float]
    girls_a_year: float

    @handed_out
    def table(self) -> pd.DataFrame:
        columns = {"women": self.women, "K": self.person_years, "girls": [0, self.girls_a_year, 0]}
        return pd.DataFrame(columns, pd.Index([0, 25, 50], name="age"))

    def mothers(self) -> float:
        return self.women[0] * self.person_years[1] / self.person_years[0]

    def open_ratio(self) -> float:
        return self.person_years[2] / (self.person_years[1] + self.person_years[2])

    def oldest(self) -> float:
        return self.open_ratio() * (self.women[1] + self.women[2])

    def girls(self) -> float:
        return self.person_years[0] * self.girls_a_year * (self.women[1] + self.mothers()) / 2


one_step = Exercise(
    "6B",
    book=lambda: ThreeGroups([600, 400, 200], [22.5, 20.7, 13.8], 0.06),
    draw=lambda dice: ThreeGroups(
        [10 * dice.integer(low, low + 15) for low in (55, 30, 12)],
        [round(dice.uniform(low, low + 2), 1) for low in (22, 19, 12)],
        dice.integer(45, 80) / 1000,
    ),
)
one_step.number(
    "older_groups",
    answer=lambda g: {"aged 25–49": g.mothers(), "aged 50+": g.oldest()},
    tolerance=Tolerance(absolute=0.6),
    mistakes={
        "Some of the women already in the open group survive too.": lambda g: [
            g.mothers(),
            g.open_ratio() * g.women[1],
        ],
        "The open group needs its own ratio, which covers the last two groups together.": (
            lambda g: [g.mothers(), g.women[1] * g.person_years[2] / g.person_years[1]]
        ),
    },
    working=lambda g: (
        rf"Aged 25–49: ${g.women[0]} \times {g.person_years[1]} / {g.person_years[0]} = "
        rf"{g.mothers():.0f}$. Aged 50+: $({g.women[1]} + {g.women[2]}) \times "
        f"{g.person_years[2]} / ({g.person_years[1]} + {g.person_years[2]}) = {g.oldest():.0f}$."
    ),
    points=2,
)
one_step.number(
    "youngest_group",
    answer=ThreeGroups.girls,
    tolerance=Tolerance(absolute=1),
    mistakes={
        "Those are the births. Not all of the girls live to the end of the step.": lambda g: (
            g.girls() * 25 / g.person_years[0]
        ),
        "The number of mothers changes during the step. Use its mean.": lambda g: (
            g.person_years[0] * g.girls_a_year * g.women[1]
        ),
        "The rate already counts only girls.": lambda g: FEMALE_SHARE * g.girls(),
    },
    working=lambda g: (
        f"The mothers' group averages $({g.women[1]} + {g.mothers():.1f})/2$ women. Multiply by "
        f"the rate, {g.girls_a_year}, and by $K_0 = {g.person_years[0]}$, which is 25 years times "
        f"the girls' survival. That gives {g.girls():.0f}."
    ),
)


def _net_maternity(dice: Dice) -> tuple[Array, Array]:
    shape = dice.jitter([0.06, 0.22, 0.31, 0.25, 0.12, 0.035, 0.005], 0.4)
    return np.arange(17.5, 50, 5), (dice.uniform(0.5, 2.8) * shape).round(4)


def _root(ages: Array, daughters: Array, steps: int = 8) -> float:
    """Newton's method on the logarithm of the sum; its first step is (6.74)."""
    rho = 0.0
    for _ in range(steps):
        terms = daughters * np.exp(-rho * ages)
        rho += log(terms.sum()) * terms.sum() / (terms @ ages)
    return rho


own_function = no_data("6C")
own_function.function(
    "lotka_rate",
    case=_net_maternity,
    answer=_root,
    tolerance=Tolerance(absolute=1e-6),
    mistakes={
        "That is the shortcut (6.74). Go on improving it until the sum is 1.": (
            lambda ages, daughters: _root(ages, daughters, steps=1)
        ),
        "Check the sign in the exponent.": lambda ages, daughters: -_root(ages, daughters),
        "The ages are already the middles of the groups.": lambda ages, daughters: _root(
            ages + 2.5, daughters
        ),
    },
    points=3,
)
