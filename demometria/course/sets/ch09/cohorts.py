"""Exercises 9A and 9B: two sums over one surface, and translation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from demometria.checks import Array
from demometria.course import Dice, Exercise, Tolerance
from demometria.fertility import translation

_RATES = np.array(
    [[124, 82, 58, 50], [112, 104, 102, 98], [52, 62, 92, 104], [18, 22, 34, 48]], dtype=float
)
_MIDDLES = np.array([22.5, 27.5, 32.5, 37.5])


def _surface(per_1000: Array) -> pd.DataFrame:
    ages = pd.Index([20, 25, 30, 35], name="age")
    return pd.DataFrame(per_1000.round() / 1000, ages, pd.Index(range(2000, 2020, 5), name="year"))


def _column(f: pd.DataFrame) -> Array:
    return f[2005].to_numpy()


def _diagonal(f: pd.DataFrame) -> Array:
    return np.diag(f.to_numpy())


def _mean(rates: Array) -> float:
    return float(np.average(_MIDDLES, weights=rates))


def _variance(rates: Array) -> float:
    return float(np.average((_MIDDLES - _mean(rates)) ** 2, weights=rates))


def _total_text(rates: Array) -> str:
    return rf"$5 \times ({' + '.join(f'{f:.3f}' for f in rates)}) = {5 * rates.sum():.3f}$"


surface = Exercise(
    "9A", book=lambda: _surface(_RATES), draw=lambda dice: _surface(dice.jitter(_RATES, 0.12))
)
surface.number(
    "period_and_cohort",
    answer=lambda f: {"period": 5 * _column(f).sum(), "cohort": 5 * _diagonal(f).sum()},
    tolerance=Tolerance(absolute=0.006),
    mistakes={
        "A woman spends five years in each age group.": lambda f: [
            _column(f).sum(),
            _diagonal(f).sum(),
        ],
        "A row holds different women at one age. A cohort grows older as the years pass.": (
            lambda f: [5 * _column(f).sum(), 5 * f.iloc[0].sum()]
        ),
        "That is the other diagonal. These women are 25–29 in 2005, and older still in 2010.": (
            lambda f: [5 * _column(f).sum(), 5 * _diagonal(f.iloc[::-1]).sum()]
        ),
    },
    working=lambda f: (
        f"Down the column: {_total_text(_column(f))}. "
        f"Along the diagonal: {_total_text(_diagonal(f))}."
    ),
    points=2,
)
surface.number(
    "cohort_mean_age",
    answer=lambda f: _mean(_diagonal(f)),
    tolerance=Tolerance(absolute=0.06),
    mistakes={
        "Put each group's births at its middle, not at its first age.": lambda f: (
            _mean(_diagonal(f)) - 2.5
        ),
        "The group 20–24 runs from the 20th birthday to the 25th. Where is its middle?": lambda f: (
            _mean(_diagonal(f)) - 0.5
        ),
        "That is a period's mean age. Use the cohort's rates.": lambda f: _mean(_column(f)),
    },
    working=lambda f: (
        f"Weight the middles 22.5 to 37.5 by the cohort's rates: ${_MIDDLES @ _diagonal(f):.4f} / "
        f"{_diagonal(f).sum():.3f} = {_mean(_diagonal(f)):.2f}$."
    ),
)
surface.number(
    "cohort_variance",
    answer=lambda f: _variance(_diagonal(f)),
    tolerance=Tolerance(absolute=0.06),
    mistakes={
        "That is the standard deviation. The variance is its square.": lambda f: (
            _variance(_diagonal(f)) ** 0.5
        ),
        "The weights must be shares of the births, which add up to 1.": lambda f: (
            _variance(_diagonal(f)) * 5 * _diagonal(f).sum()
        ),
    },
    working=lambda f: (
        f"Weight the squared distances from {_mean(_diagonal(f)):.2f} by the same rates, and "
        f"divide by their sum: {_variance(_diagonal(f)):.2f}."
    ),
)


@dataclass(frozen=True)
class Trends:
    """Two invented countries: the first's cohorts postpone, and the second's period TFR falls."""

    cohort_tfr: float
    cohort_rise: float
    tfr_1980: float
    yearly_fall: float
    mean_age: float


def _draw_trends(dice: Dice) -> Trends:
    return Trends(
        cohort_tfr=dice.integer(170, 230) / 100,
        cohort_rise=dice.integer(12, 20) / 100,
        tfr_1980=dice.integer(220, 280) / 100,
        yearly_fall=dice.integer(10, 25) / 1000,
        mean_age=dice.integer(26, 30),
    )


def _ryder(t: Trends) -> float:
    return translation.ryder_period_tfr(t.cohort_tfr, mean_change=t.cohort_rise)


def _born_1985(t: Trends) -> float:
    tfr_1985 = t.tfr_1980 - 5 * t.yearly_fall
    return translation.keilman_cohort_tfr(tfr_1985, mean=t.mean_age, tfr_change=-t.yearly_fall)


trends = Exercise("9B", book=lambda: Trends(2.1, 0.15, 2.5, 0.02, 28), draw=_draw_trends)
trends.number(
    "ryder_tfr",
    answer=_ryder,
    tolerance=Tolerance(absolute=0.006),
    mistakes={
        "Postponement lowers the period TFR. You translated in the other direction.": lambda t: (
            t.cohort_tfr / (1 - t.cohort_rise)
        ),
        "The rise in age takes a share of the TFR, not a number of children.": lambda t: (
            t.cohort_tfr - t.cohort_rise
        ),
        "That is exact for a sliding schedule, but the question asks for Ryder's (7).": lambda t: (
            t.cohort_tfr / (1 + t.cohort_rise)
        ),
    },
    working=lambda t: rf"${t.cohort_tfr} \times (1 - {t.cohort_rise}) = {_ryder(t):.3f}$.",
)
trends.number(
    "tfr_born_1985",
    answer=_born_1985,
    tolerance=Tolerance(absolute=0.006),
    mistakes={
        "That is the period TFR of the year they were born. They give birth much later.": (
            lambda t: t.tfr_1980 - 5 * t.yearly_fall
        ),
        "Those are the women born in 1980.": lambda t: t.tfr_1980 - t.mean_age * t.yearly_fall,
        "Going from periods to cohorts, look forward from the year of birth, not back.": lambda t: (
            t.tfr_1980 - (5 - t.mean_age) * t.yearly_fall
        ),
    },
    working=lambda t: (
        f"By (16) it is the period TFR of {1985 + t.mean_age}, when they reach the mean age: "
        rf"${t.tfr_1980} - {5 + t.mean_age} \times {t.yearly_fall} = {_born_1985(t):.3f}$."
    ),
)
trends.choice(
    "period_mean_age",
    answer="C",
    hints={
        "A": "That holds for each cohort. But a year mixes cohorts of unequal fertility.",
        "B": "Which cohorts are the more fertile: a year's older mothers or its younger ones?",
        "D": "Formula (14) gives the direction without knowing the level.",
    },
    working=lambda _: (
        "In any year the older women belong to earlier, more fertile cohorts, so the old ages get "
        "extra weight. That is formula (14)."
    ),
)
