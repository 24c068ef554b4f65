"""Lee-Carter by hand, and its forecast."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from demometria.checks import Array
from demometria.course import Dice, Exercise, Tolerance, no_data
from demometria.course.sets.ch10.numbers import ONE_DECIMAL, TWO_DECIMALS, listed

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
    return first / float(first.sum())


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
        f"The row means are $a_x$: {listed(log_m.mean(axis='columns'))}. Subtract them and add "
        f"up each column: {listed(_centred(log_m).sum())}."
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
        f"In 1980 the log rates less $a_x$ are {listed(_centred(log_m).iloc[:, 0])}. Divide by "
        f"$k = {_centred(log_m).iloc[:, 0].sum():.2f}$ to get {listed(_response(log_m))}."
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
        f"The steps are {listed(w.steps, 0)}, so $\\hat\\sigma^2 = {w.steps.var(ddof=1):.2f}$. "
        f"Multiply by $10 + 10^2/5 = 30$, take the root, then times 1.96: ${w.margin(30):.1f}$."
    ),
    points=2,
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
