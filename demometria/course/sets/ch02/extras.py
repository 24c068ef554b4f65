"""Exercises 2A-2C: wide age groups, the SMR, and Kitagawa's decomposition as a function."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from demometria.checks import Array
from demometria.course import Dice, Exercise, Tolerance, no_data
from demometria.course.sets.ch02.grids import NOT_A_RATE


@dataclass(frozen=True)
class OldAge:
    """A cohort's survivors at 80 and 85, and its rate and a at ages 85-89."""

    at_80: int
    at_85: int
    m: float
    a: float

    @property
    def deaths(self) -> int:
        return self.at_80 - self.at_85

    @property
    def mean(self) -> float:
        return (self.at_80 + self.at_85) / 2

    @property
    def q(self) -> float:
        return 5 * self.m / (1 + (5 - self.a) * self.m)


def _draw_old_age(dice: Dice) -> OldAge:
    at_80 = 10 * dice.integer(400, 600)
    at_85 = 10 * round(at_80 * dice.uniform(0.6, 0.72) / 10)
    return OldAge(at_80, at_85, dice.integer(125, 175) / 1000, dice.integer(22, 24) / 10)


old_age = Exercise("2A", book=lambda: OldAge(5200, 3400, 0.15, 2.3), draw=_draw_old_age)
old_age.number(
    "five_year_rate",
    answer=lambda c: c.deaths / (5 * c.mean),
    tolerance=Tolerance(absolute=6e-5),
    mistakes={
        "You forgot the width. A survivor spends five years in this group, not one.": lambda c: (
            c.deaths / c.mean
        ),
        NOT_A_RATE: lambda c: c.deaths / c.at_80,
        "Those who die do not live all five years. Use the mean of the two counts.": lambda c: (
            c.deaths / (5 * c.at_80)
        ),
    },
    working=lambda c: (
        f"By (2.9), ${c.deaths} / (5 \\cdot {c.mean:g}) = {c.deaths / 5 / c.mean:.4f}$."
    ),
)
old_age.number(
    "five_year_probability",
    answer=lambda c: c.q,
    tolerance=Tolerance(absolute=6e-4),
    mistakes={
        "Five times the rate ignores that the dead stop being at risk.": lambda c: 5 * c.m,
        "You forgot the width: it belongs in the numerator too.": lambda c: c.q / 5,
        "You took half the width for a. The table gives its true value.": lambda c: (
            5 * c.m / (1 + 2.5 * c.m)
        ),
    },
    working=lambda c: (
        f"By (2.46), $5 \\cdot {c.m} / (1 + {5 - c.a:.1f} \\cdot {c.m}) = {c.q:.3f}$."
    ),
)


@dataclass(frozen=True)
class Town:
    """A town's deaths, with its person-years and the country's rates per 1,000 by age."""

    deaths: int
    groups: pd.DataFrame

    def expected(self) -> float:
        return float(self.groups["person-years"] @ self.groups["national rate"] / 1000)


def _town(person_years: Array, ratio: float) -> Town:
    columns = {"person-years": person_years.round(-2).astype(int), "national rate": [0.6, 6, 45]}
    groups = pd.DataFrame(columns, pd.Index(["0-39", "40-64", "65+"], name="age"))
    return Town(round(ratio * Town(0, groups).expected()), groups)


_SPA = np.array([6000.0, 5500.0, 4800.0])
town = Exercise(
    "2B",
    book=lambda: _town(_SPA, 0.85),
    draw=lambda dice: _town(dice.jitter(_SPA, 0.2), dice.uniform(0.7, 0.92)),
)
town.number(
    "town_smr",
    answer=lambda t: t.deaths / t.expected(),
    tolerance=Tolerance(absolute=6e-4),
    mistakes={
        "That is upside down: the observed deaths go on top.": lambda t: t.expected() / t.deaths,
        "The national rates are per 1,000.": lambda t: t.deaths / t.expected() / 1000,
        "Apply each national rate to its own age group, not their mean to everyone.": lambda t: (
            1000 * t.deaths / t.groups["person-years"].sum() / t.groups["national rate"].mean()
        ),
    },
    working=lambda t: (
        f"At national rates the town would have had {t.expected():.2f} deaths, so the SMR is "
        f"${t.deaths} / {t.expected():.2f} = {t.deaths / t.expected():.3f}$."
    ),
)


def _effects(w_a: Array, k_a: Array, w_b: Array, k_b: Array) -> list[float]:
    return [float((w_a - w_b) @ (k_a + k_b)) / 2, float((k_a - k_b) @ (w_a + w_b)) / 2]


def _kitagawa(w_a: Array, years_a: Array, w_b: Array, years_b: Array) -> list[float]:
    return _effects(w_a, years_a / years_a.sum(), w_b, years_b / years_b.sum())


def _two_populations(dice: Dice) -> tuple[Array, ...]:
    size = dice.integer(2, 5)
    return tuple(dice.uniforms(high / 20, high, size).round() for high in (60, 9000, 60, 9000))


own_function = no_data("2C")
own_function.function(
    "two_effects",
    case=_two_populations,
    answer=_kitagawa,
    tolerance=Tolerance(absolute=1e-6),
    mistakes={
        "The exposures are person-years. Turn each into shares first.": _effects,
        "The two effects are in the wrong order.": lambda *given: _kitagawa(*given)[::-1],
        "Each weight is the mean of the two populations, not their sum.": lambda *given: [
            2 * effect for effect in _kitagawa(*given)
        ],
    },
)
