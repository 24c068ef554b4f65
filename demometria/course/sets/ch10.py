"""Chapter 10: Lee-Carter by hand, its forecast, and the parts of Otto's models."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from demometria.checks import Array
from demometria.course import Dice, Exercise, ExerciseSet, Tolerance, no_data

TWO_DECIMALS, ONE_DECIMAL = Tolerance(absolute=0.006), Tolerance(absolute=0.06)


def _listed(values: Any, digits: int = 2) -> str:
    return "$" + r",\ ".join(f"{value:z.{digits}f}" for value in values) + "$"


# 10A: a surface that follows the model exactly.


def _log_rates(a: Sequence[float], b: Sequence[float], k: Sequence[float]) -> pd.DataFrame:
    ages, years = pd.Index([0, 40, 80], name="age"), pd.Index([1980, 2000, 2020], name="year")
    return pd.DataFrame(np.array(a)[:, None] + np.outer(b, k), ages, years).round(2)


def _draw_log_rates(dice: Dice) -> pd.DataFrame:
    a = [dice.integer(low, low + 8) / 10 for low in (-52, -66, -31)]
    b = dice.choice([(0.5, 0.3, 0.2), (0.6, 0.3, 0.1), (0.5, 0.4, 0.1), (0.7, 0.2, 0.1)])
    first, middle = dice.integer(9, 16) / 10, dice.choice([-3, -2, -1, 1, 2, 3]) / 10
    return _log_rates(a, b, [first, middle, -first - middle])


def _centred(log_m: pd.DataFrame) -> pd.DataFrame:
    return log_m.sub(log_m.mean(axis="columns"), axis="index")


def _response(log_m: pd.DataFrame) -> pd.Series:
    first = _centred(log_m).iloc[:, 0]
    return first / first.sum()


by_hand = Exercise(
    "10A",
    book=lambda: _log_rates([-4.8, -6.2, -2.7], [0.6, 0.3, 0.1], [1.4, -0.2, -1.2]),
    draw=_draw_log_rates,
)
by_hand.number(
    "index_kt",
    answer=lambda log_m: _centred(log_m).sum(),
    tolerance=TWO_DECIMALS,
    mistakes={
        "It is the sum of the b that is 1, not their mean. Add up each column; do not average.": (
            lambda log_m: _centred(log_m).mean()
        ),
        "Take each age's mean away before you add up the columns.": lambda log_m: log_m.sum(),
        "The index must add up to 0. Measure from each age's mean, not from its first year.": (
            lambda log_m: log_m.sum() - log_m.sum().iloc[0]
        ),
    },
    working=lambda log_m: (
        f"The row means are $a_x$: {_listed(log_m.mean(axis='columns'))}. Subtract them and add "
        f"up each column: {_listed(_centred(log_m).sum())}."
    ),
    points=2,
)
by_hand.number(
    "response_bx",
    answer=_response,
    tolerance=TWO_DECIMALS,
    mistakes={
        "Those are the products of b and k in 1980. Divide by that year's index.": lambda log_m: (
            _centred(log_m).iloc[:, 0]
        ),
        "Your squares add up to 1. Here it is the b themselves that must.": lambda log_m: (
            _response(log_m) / np.linalg.norm(_response(log_m))
        ),
    },
    working=lambda log_m: (
        f"In 1980 the log rates less $a_x$ are {_listed(_centred(log_m).iloc[:, 0])}. Divide by "
        f"$k = {_centred(log_m).iloc[:, 0].sum():.2f}$ to get {_listed(_response(log_m))}."
    ),
)
by_hand.choice(
    "with_a_zero",
    answer="C",
    hints={
        "A": "The logarithm of a tiny number is hugely negative, and that one cell would then "
        "steer the fit.",
        "B": "That throws away a good observation, and the other ages of its year with it.",
        "D": "The model is for the logarithm of the rate, so this says that the rate was 1.",
    },
    working=lambda _: (
        "The Poisson likelihood takes the logarithm of the expected deaths only, so a count of "
        "zero is an observation like any other."
    ),
)


# 10B: a random walk with drift.


@dataclass(frozen=True)
class Walk:
    """A fitted index over six years, and the parameters of one age."""

    kt: pd.Series
    a: float
    b: float

    @property
    def steps(self) -> Array:
        return np.diff(self.kt)

    def ahead(self, h: int = 10) -> float:
        return float(self.kt.iloc[-1] + h * self.steps.mean())

    def rate(self, k: float) -> float:
        return float(1000 * np.exp(self.a + self.b * k))

    def margin(self, multiple: float, ddof: int = 1) -> float:
        return float(1.96 * np.sqrt(self.steps.var(ddof=ddof) * multiple))


def _walk(steps: Sequence[int], a: float, b: float) -> Walk:
    path = np.cumsum([0, *steps])
    years = pd.Index(range(2015, 2021), name="year")
    return Walk(pd.Series(path - round(path.mean()), years, name="k"), a, b)


def _draw_walk(dice: Dice) -> Walk:
    first = [dice.integer(-5, 1) for _ in range(4)]
    # The last step is chosen so that the index adds up to 0 exactly.
    last = min(range(-5, 1), key=lambda step: int(np.cumsum([*first, step]).sum()) % 6)
    return _walk([*first, last], dice.integer(-36, -30) / 10, dice.integer(10, 20) / 1000)


walk = Exercise("10B", book=lambda: _walk([-3, -1, -4, 0, -5], -3.4, 0.015), draw=_draw_walk)
walk.number(
    "index_2030",
    answer=lambda w: w.ahead(),
    tolerance=ONE_DECIMAL,
    mistakes={
        "Six years hold only five steps.": lambda w: w.kt.iloc[-1] + 10 * w.steps.sum() / 6,
        "The walk goes on from the last value of the index, not from 0.": lambda w: (
            10 * w.steps.mean()
        ),
    },
    working=lambda w: (
        f"The drift is $({w.kt.iloc[-1]} - {w.kt.iloc[0]}) / 5 = {w.steps.mean():.1f}$. Ten steps "
        f"from ${w.kt.iloc[-1]}$ lead to ${w.ahead():.1f}$."
    ),
)
walk.number(
    "rate_2030",
    answer=lambda w: w.rate(w.ahead()),
    tolerance=ONE_DECIMAL,
    mistakes={
        "That is the rate of 2020. Use the forecast index.": lambda w: w.rate(w.ahead(0)),
        "That is the logarithm of the rate. Undo it, and multiply by 1,000.": lambda w: (
            w.a + w.b * w.ahead()
        ),
    },
    working=lambda w: (
        f"$\\ln m = {w.a} + {w.b} \\times ({w.ahead():.1f}) = {w.a + w.b * w.ahead():.3f}$, so the "
        f"rate is ${w.rate(w.ahead()):.1f}$ per 1,000."
    ),
)
walk.number(
    "margin_2030",
    answer=lambda w: w.margin(30),
    tolerance=Tolerance(absolute=0.11),
    mistakes={
        "That allows for the shocks alone. The drift is in doubt too.": lambda w: w.margin(10),
        "For the variance of the steps, divide by one less than their number.": lambda w: w.margin(
            30, ddof=0
        ),
        "The drift is the mean of five steps, not six.": lambda w: w.margin(10 + 100 / 6),
    },
    working=lambda w: (
        f"The steps are {_listed(w.steps, 0)}, so $\\hat\\sigma^2 = {w.steps.var(ddof=1):.2f}$. "
        f"Multiply by $10 + 10^2/5 = 30$, take the root, and multiply by 1.96: ${w.margin(30):.1f}$."
    ),
    points=2,
)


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
        f"{_listed(f.rates(), 3)}. They add up to the level."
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
        + " + ".join(f"{r} \\times ({eps.iloc[1 - i, 1 - j]})" for (i, j), r in _RHO.items())
        + f" = {_predicted(eps):z.1f}$. The residual is ${eps.iloc[1, 1]}$, which leaves "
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
        f"{_listed(levels.all_births / levels.first_births)}."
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


# 10F: the forecast as a function.


def _case(dice: Dice) -> tuple[Array, Array, Array, int]:
    ages = dice.integer(2, 5)
    b, k = dice.uniforms(0.1, 1, ages), np.cumsum(dice.uniforms(-1, 0.3, dice.integer(4, 9)))
    return np.sort(dice.uniforms(-7, -2, ages)), b / b.sum(), k - k.mean(), dice.integer(2, 20)


own_function = no_data("10F")
own_function.function(
    "forecast_rates",
    case=_case,
    answer=lambda a, b, k, h: np.exp(a + b * (k[-1] + h * np.diff(k).mean())),
    tolerance=Tolerance(relative=1e-6),
    mistakes={
        "Those are log rates. Undo the logarithm.": lambda a, b, k, h: (
            a + b * (k[-1] + h * np.diff(k).mean())
        ),
        "There is one step fewer than there are years.": lambda a, b, k, h: np.exp(
            a + b * (k[-1] + h * (k[-1] - k[0]) / len(k))
        ),
        "Walk on from the last value of the index, not from 0.": lambda a, b, k, h: np.exp(
            a + b * h * np.diff(k).mean()
        ),
    },
)

SET = ExerciseSet("ch10", [by_hand, walk, factors, patch, mothers, own_function])
