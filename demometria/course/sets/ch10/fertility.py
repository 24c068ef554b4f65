"""The parts of Otto's models."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from demometria.course import Exercise, Tolerance
from demometria.course.sets.ch10.numbers import ONE_DECIMAL, TWO_DECIMALS, listed

# 10C: level and timing.


@dataclass(frozen=True)
class Factors:
    """A period model with three ages, and one year's factors."""

    betas: pd.DataFrame
    level: float
    timing: float

    def rates(self, level: float = 1, timing: float = 1) -> pd.Series:
        """The schedule, with each factor multiplied as given."""
        return self.betas.beta1 * self.level * level + self.betas.beta2 * self.timing * timing

    def moment(self, timing: float = 1) -> float:
        return float(self.rates(timing=timing).to_numpy() @ self.betas.index.to_numpy())


def _factors(young: float, old: float, middle: float, level: float, timing: float) -> Factors:
    columns = {"beta1": [young, 1 - young - old, old], "beta2": [-middle - old, middle, old]}
    betas = pd.DataFrame(columns, pd.Index([21, 28, 35], name="age")).round(2)
    return Factors(betas, level, timing)


factors = Exercise(
    "10C",
    book=lambda: _factors(0.35, 0.2, 0.1, 1.4, 0.6),
    draw=lambda dice: _factors(
        dice.choice([0.3, 0.35, 0.4]),
        dice.choice([0.15, 0.2]),
        dice.choice([0.05, 0.1]),
        dice.integer(12, 22) / 10,
        dice.choice([-5, -4, -3, 3, 4, 5, 6, 7]) / 10,
    ),
)
factors.number(
    "model_rates",
    answer=lambda f: f.rates(),
    tolerance=Tolerance(absolute=0.0011),
    mistakes={
        "That is the level term alone. Add the timing term.": lambda f: f.rates(timing=0),
        "Check the signs: the timing term is added, whatever its own sign.": lambda f: f.rates(
            timing=-1
        ),
    },
    working=lambda f: (
        f"At each age take $\\beta1 \\times {f.level} + \\beta2 \\times ({f.timing})$: "
        f"{listed(f.rates(), 3)}. They add up to the level."
    ),
)
factors.number(
    "model_mean_age",
    answer=lambda f: f.moment() / f.level,
    tolerance=ONE_DECIMAL,
    mistakes={
        "That is the mean age of the average schedule. This year's timing moves it.": lambda f: (
            f.moment(timing=0) / f.level
        ),
        "Divide by the sum of the rates.": lambda f: f.moment(),
    },
    working=lambda f: (
        f"The ages times their rates add up to ${f.moment():.2f}$. Divide by ${f.level}$ to get "
        f"${f.moment() / f.level:.1f}$."
    ),
)
factors.choice(
    "level_falls",
    answer=lambda f: "A" if f.timing > 0 else "B",
    hints={
        "A": "Look at the sign of the timing factor, and at the level's place in the formula.",
        "B": "The timing term stays while the level term shrinks. Which way does it pull?",
        "C": "That holds only when the timing factor is 0. Write out the formula for the mean age.",
    },
    working=lambda f: (
        "The mean age is $\\bar x_1 + (\\kappa2 / \\kappa1) \\sum x\\,\\beta2_x$. A lower level "
        f"magnifies the second term, which is {'positive' if f.timing > 0 else 'negative'} here."
    ),
)


# 10D: the autoregression.

_RHO = {(1, 0): 0.4, (0, 1): 0.2, (1, 1): 0.3, (-1, 1): 0.1}


def _patch(values: Any) -> pd.DataFrame:
    ages, years = pd.Index([24, 25, 26], name="age"), pd.Index([1999, 2000], name="year")
    return pd.DataFrame(np.reshape(values, (3, 2)), ages, years)


def _predicted(eps: pd.DataFrame, age_step: int = 1, lags: int = 4) -> float:
    cells = eps.to_numpy()
    return float(sum(r * cells[1 - age_step * i, 1 - j] for (i, j), r in [*_RHO.items()][:lags]))


def _innovation(eps: pd.DataFrame, **how: int) -> float:
    return float(eps.to_numpy()[1, 1]) - _predicted(eps, **how)


patch = Exercise(
    "10D",
    book=lambda: _patch([5, 6, 3, 7, -3, 2]),
    draw=lambda dice: _patch([dice.integer(-2, 8) for _ in range(6)]),
)
patch.number(
    "innovation",
    answer=_innovation,
    tolerance=ONE_DECIMAL,
    mistakes={
        "That is what the neighbours predict. The innovation is the rest.": _predicted,
        "A positive i looks at a younger age, not an older one.": lambda eps: _innovation(
            eps, age_step=-1
        ),
        "One neighbour is missing: the lag with i = −1.": lambda eps: _innovation(eps, lags=3),
    },
    working=lambda eps: (
        "The neighbours predict $"
        + " + ".join(f"{r} \\times ({eps.to_numpy()[1 - i, 1 - j]})" for (i, j), r in _RHO.items())
        + f" = {_predicted(eps):z.1f}$. The residual is ${eps.to_numpy()[1, 1]}$, which leaves "
        f"${_innovation(eps):z.1f}$."
    ),
    points=2,
)
patch.choice(
    "diagonal_streaks",
    answer="D",
    hints={
        "A": "That links ages within one year, which makes upright streaks.",
        "B": "That links the years at one age, which makes level streaks.",
        "C": "That neighbour was older last year, so its streaks slope downwards.",
    },
    working=lambda _: (
        "A streak that climbs one age each year follows a cohort, and the same women were one "
        "year younger one year earlier."
    ),
)


# 10E: motherhood and family size.


def _levels(total: Sequence[float], first: Sequence[float]) -> pd.DataFrame:
    cohorts = pd.Index([1950, 1975], name="cohort")
    return pd.DataFrame({"all_births": total, "first_births": first}, cohorts)


def _ratios(levels: pd.DataFrame) -> tuple[float, float]:
    total, first = levels.iloc[1] / levels.iloc[0]
    return total, first


def _motherhood_share(levels: pd.DataFrame) -> float:
    total, first = _ratios(levels)
    return float(100 * np.log(first) / np.log(total))


mothers = Exercise(
    "10E",
    book=lambda: _levels([2.16, 1.56], [0.90, 0.80]),
    draw=lambda dice: _levels(
        [dice.integer(205, 235) / 100, dice.integer(150, 170) / 100],
        [dice.integer(88, 94) / 100, dice.integer(75, 84) / 100],
    ),
)
mothers.number(
    "children_per_mother",
    answer=lambda levels: levels.all_births / levels.first_births,
    tolerance=TWO_DECIMALS,
    mistakes={
        "Mothers are fewer than women, so each has more children. Divide.": lambda levels: (
            levels.all_births * levels.first_births
        ),
        "That is later births per woman. Count all births, per mother.": lambda levels: (
            levels.all_births - levels.first_births
        ),
    },
    working=lambda levels: (
        "The level of first births is the share who become mothers, so $M = F / F_1$: "
        f"{listed(levels.all_births / levels.first_births)}."
    ),
)
mothers.number(
    "motherhood_share",
    answer=_motherhood_share,
    tolerance=Tolerance(absolute=0.8),
    mistakes={
        "That is the share of smaller families.": lambda levels: 100 - _motherhood_share(levels),
        "Percentage falls do not add up, but logarithms do. Use the logs of the ratios.": (
            lambda levels: 100 * (1 - _ratios(levels)[1]) / (1 - _ratios(levels)[0])
        ),
    },
    working=lambda levels: (
        "The later cohort's levels are {:.4f} and {:.4f} of the earlier one's. ".format(
            *_ratios(levels)
        )
        + f"The logarithm of the second is {_motherhood_share(levels):.0f}% of that of the first."
    ),
)
