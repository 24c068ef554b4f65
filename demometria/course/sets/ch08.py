"""Chapter 8: the mean generation size, its biases, the calendar and the seasons."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from demometria import datasets
from demometria.checks import Array
from demometria.course import Dice, Exercise, ExerciseSet, Tolerance, handed_out, no_data

WHOLE = Tolerance(absolute=0.6)
THREE_DECIMALS = Tolerance(absolute=0.0006)
# For a result that is built on earlier, rounded answers.
CARRIED_OVER = Tolerance(absolute=0.002)


def _mean(women: Any, rates: Any) -> float:
    return float(np.average(women, weights=rates))


def _mean_text(women: Any, rates: Any) -> str:
    terms = " + ".join(rf"{f:g} \times {P:g}" for f, P in zip(rates, women, strict=True) if f)
    return f"({terms}) / {sum(rates):g} = {_mean(women, rates):.1f}"


@dataclass(frozen=True)
class Island:
    """A base year's rates and women at ages 23-27, and the births of two years later."""

    rates: Array
    women: Array
    later_births: int

    def size(self, years_on: int) -> float:
        return _mean(self.carried(years_on), self.rates[2:])

    def carried(self, years_on: int) -> Array:
        return self.women[2 - years_on : 5 - years_on]


island = Exercise(
    "8A",
    book=lambda: Island(
        np.array([0, 0, 0.5, 0.9, 0.3]), np.array([900, 1100, 1400, 1500, 1900]), 1750
    ),
    draw=lambda dice: Island(
        dice.jitter([0, 0, 0.5, 0.9, 0.3], 0.25).round(2),
        dice.jitter([900, 1100, 1400, 1500, 1900], 0.1).round(-1),
        10 * dice.integer(160, 200),
    ),
)
island.number(
    "base_size",
    answer=lambda d: d.size(0),
    tolerance=WHOLE,
    mistakes={
        "That is the plain mean. Weight each generation by its rate.": lambda d: d.women[2:].mean(),
        "That is the year's births. Divide by the sum of the rates.": lambda d: d.rates @ d.women,
    },
    working=lambda d: f"By (3), $G = {_mean_text(d.women, d.rates)}$.",
)
island.number(
    "projected_size",
    answer=lambda d: d.size(2),
    tolerance=WHOLE,
    mistakes={
        "You moved the women on by one year. Two have passed.": lambda d: d.size(1),
        "The rates stay at their ages, but the women grow older.": lambda d: d.size(0),
    },
    working=lambda d: (
        "The women of 25-27 are those who were 23-25 in the base year. By (6), "
        rf"$\hat G = {_mean_text(d.carried(2), d.rates[2:])}$."
    ),
)
island.number(
    "early_tfr",
    answer=lambda d: d.later_births / d.size(2),
    tolerance=CARRIED_OVER,
    mistakes={
        "The base year's G is out of date. Use the projected one.": lambda d: (
            d.later_births / d.size(0)
        ),
        "Divide by the size of one generation, not by all the women.": lambda d: (
            d.later_births / d.carried(2).sum()
        ),
    },
    working=lambda d: (
        f"By (4), $I = {d.later_births} / {d.size(2):.1f} = {d.later_births / d.size(2):.3f}$."
    ),
)


@dataclass(frozen=True)
class Hindsight:
    """What a projection assumed at ages 25-27, and what turned out to be true."""

    base_rates: Array
    carried_women: Array
    true_rates: Array
    true_women: Array

    def means(self) -> tuple[float, float, float]:
        """The estimate, the halfway mean H and the truth."""
        return (
            _mean(self.carried_women, self.base_rates),
            _mean(self.carried_women, self.true_rates),
            _mean(self.true_women, self.true_rates),
        )

    def biases(self) -> Array:
        estimate, halfway, truth = self.means()
        return np.array([halfway / truth, estimate / halfway])


def _draw_hindsight(dice: Dice) -> Hindsight:
    rates, women = dice.jitter([0.5, 0.9, 0.3], 0.15), dice.jitter([1600, 1300, 1000], 0.08)
    later = dice.choice([-1, 1]) * dice.uniform(0.05, 0.12) * np.array([-1, 0, 1])
    arrivals = dice.choice([-1, 1]) * dice.uniforms(0.02, 0.06, 3)
    true_rates, true_women = (rates + later) * dice.uniform(0.85, 1), women * (1 + arrivals)
    return Hindsight(rates.round(2), women.round(-1), true_rates.round(2), true_women.round(-1))


hindsight = Exercise(
    "8B",
    book=lambda: Hindsight(
        np.array([0.5, 0.9, 0.3]),
        np.array([1600, 1300, 1000]),
        np.array([0.35, 0.8, 0.35]),
        np.array([1520, 1250, 980]),
    ),
    draw=_draw_hindsight,
)
hindsight.number(
    "biases",
    answer=lambda d: pd.Series(d.biases(), ["B1", "B2"]),
    tolerance=THREE_DECIMALS,
    mistakes={
        "A bias is the estimate over the truth. Yours are upside down.": lambda d: 1 / d.biases(),
        "B1 compares two sets of women, and B2 two sets of rates.": lambda d: d.biases()[::-1],
    },
    working=lambda d: (
        rf"$\hat G = {_mean_text(d.carried_women, d.base_rates)}$. "
        f"$H = {_mean_text(d.carried_women, d.true_rates)}$. "
        f"$G = {_mean_text(d.true_women, d.true_rates)}$. "
        rf"So $B_1 = H / G = {d.biases()[0]:.3f}$ and $B_2 = \hat G / H = {d.biases()[1]:.3f}$."
    ),
    points=2,
)
hindsight.choice(
    "unbiased_timing",
    answer="C",
    hints={
        "A": "Migration changes the true women, and they appear only in B1.",
        "B": "The sum of the rates can stay the same while births move to other ages.",
        "D": "The same total can be spread unevenly over the ages, and then the weights matter.",
    },
    working=lambda _: (
        "$B_2$ compares two weighted means of the same women. A factor common to all the weights "
        "cancels, so the two means are equal."
    ),
)


@cache
def _english_weekdays() -> pd.Series:
    return datasets.load("calot_weekdays").set_index("day")["England and Wales"]


@dataclass(frozen=True)
class Month:
    """One invented month, with the mean generation size of its year and the two beside it."""

    month: pd.Period
    births: int
    coefficient: float
    sizes: tuple[int, int, int]

    @handed_out
    def weekdays(self) -> pd.Series:
        return _english_weekdays().copy()

    def weighted_days(self) -> float:
        days = (self.month.start_time.day_of_week + np.arange(self.days)) % 7
        return float(_english_weekdays().to_numpy()[days].sum())

    @handed_out
    def days(self) -> int:
        return self.month.days_in_month

    def factor(self) -> float:
        return self.weighted_days() * 12 / 365.25

    def denominator(self, middle: float = 6.5) -> float:
        return float(np.interp(self.month.month - middle, [-12, 0, 12], self.sizes)) / 12

    def tfr(self) -> float:
        return self.births / (self.factor() * self.coefficient * self.denominator())


def _draw_month(dice: Dice) -> Month:
    number = dice.choice([1, 3, 4, 5, 8, 9, 10, 11, 12])
    season = (1.05 if 3 <= number <= 9 else 0.95) + dice.uniform(-0.02, 0.02)
    size = 100 * dice.integer(3200, 3800)
    steps = dice.choice([-1, 1]) * 100 * np.array([dice.integer(15, 30), dice.integer(35, 50)])
    return Month(
        pd.Period(year=dice.integer(1972, 1982), month=number, freq="M"),
        round(size / 12 * season * dice.uniform(1.6, 2.1)),
        round(season, 3),
        (size - int(steps[0]), size, size + int(steps[1])),
    )


month = Exercise(
    "8C",
    book=lambda: Month(pd.Period("1980-03", "M"), 55_400, 1.045, (342_000, 345_000, 349_200)),
    draw=_draw_month,
)
month.number(
    "calendar_factor",
    answer=Month.factor,
    tolerance=THREE_DECIMALS,
    mistakes={
        "That allows for the length alone. Weight the days left after four weeks.": lambda d: (
            d.days * 12 / 365.25
        ),
        "An average month has 365.25 / 12 days, not 30.": lambda d: d.weighted_days() / 30,
        "Compare with an average month, not with this month's own length.": lambda d: (
            d.weighted_days() / d.days
        ),
    },
    working=lambda d: (
        f"Four weeks weigh 28. The {d.days - 28} days left over start on a "
        f"{d.month.start_time.day_name()} and weigh {d.weighted_days() - 28:.2f}. So "
        rf"$\alpha = {d.weighted_days():.2f} / 30.4375 = {d.factor():.3f}$."
    ),
)
month.number(
    "denominator",
    answer=Month.denominator,
    tolerance=WHOLE,
    mistakes={
        "That value belongs to the middle of the year. Move along the line to this month.": (
            lambda d: d.sizes[1] / 12
        ),
        "Measure from the end of June to the middle of the month.": lambda d: d.denominator(6),
        "That is on the scale of a year. A month takes a twelfth.": lambda d: 12 * d.denominator(),
    },
    working=lambda d: (
        f"The middle of the month is {abs(d.month.month - 6.5):g} months from the middle of its "
        f"year, towards the year {'after' if d.month.month > 6 else 'before'}. That many twelfths "
        f"of the way, $G$ is {12 * d.denominator():.0f}, and a twelfth is {d.denominator():.0f}."
    ),
)
month.number(
    "month_tfr",
    answer=Month.tfr,
    tolerance=CARRIED_OVER,
    mistakes={
        "Divide by the seasonal coefficient; do not multiply.": lambda d: (
            d.tfr() * d.coefficient**2
        ),
        "The season is still in your figure.": lambda d: d.tfr() * d.coefficient,
        "The calendar is still in your figure.": lambda d: d.tfr() * d.factor(),
    },
    working=lambda d: (
        rf"$I = {d.births} / ({d.factor():.4f} \times {d.coefficient:g} \times "
        f"{d.denominator():.0f}) = {d.tfr():.3f}$."
    ),
)


@dataclass(frozen=True)
class FourMays:
    """Corrected births and trend of four invented Mays, and the sum of all twelve medians."""

    births: Array
    trend: Array
    sum_of_medians: float

    def ratios(self) -> Array:
        return self.births / self.trend

    def median(self) -> float:
        return float(np.median(self.ratios()))

    def coefficient(self) -> float:
        return self.median() - (self.sum_of_medians / 12 - 1)


def _draw_mays(dice: Dice) -> FourMays:
    trend, ratios = dice.jitter([5000] * 4, 0.08).round(-1), dice.uniforms(1.05, 1.13, 4)
    ratios[dice.integer(0, 3)] += dice.choice([-1, 1]) * dice.uniform(0.15, 0.25)
    total = 12 + dice.choice([-1, 1]) * dice.uniform(0.04, 0.12)
    return FourMays((trend * ratios).round(), trend, round(total, 3))


mays = Exercise(
    "8D",
    book=lambda: FourMays(
        np.array([5512, 4437, 5450, 5184]), np.array([5200, 5100, 5000, 4800]), 12.072
    ),
    draw=_draw_mays,
)
mays.number(
    "median_ratio",
    answer=FourMays.median,
    tolerance=THREE_DECIMALS,
    mistakes={
        "That is the mean, and the freak May is in it.": lambda d: d.ratios().mean(),
        "Sort the ratios before you take the middle two.": lambda d: d.ratios()[1:3].mean(),
        "The ratio is births over trend.": lambda d: np.median(1 / d.ratios()),
    },
    working=lambda d: (
        f"In order, the ratios are {', '.join(f'{r:.4f}' for r in sorted(d.ratios()))}. "
        f"The mean of the middle two is {d.median():.3f}."
    ),
)
mays.number(
    "may_coefficient",
    answer=FourMays.coefficient,
    tolerance=Tolerance(absolute=0.0011),
    mistakes={
        "The twelve must be brought to a mean of 1 first.": FourMays.median,
        "The excess is shared among twelve months.": lambda d: d.median() - d.sum_of_medians + 12,
        "You moved away from a mean of 1. Check the sign.": lambda d: (
            2 * d.median() - d.coefficient()
        ),
    },
    working=lambda d: (
        f"By (18), $c = {d.median():.4f} - ({d.sum_of_medians:g} / 12 - 1) = "
        f"{d.coefficient():.3f}$."
    ),
)
mays.written("one_low_month")


def _to_mean_one(typical: Array) -> Array:
    return np.asarray(typical - (typical.mean() - 1))


def _ratios(dice: Dice) -> tuple[Array]:
    season = dice.uniforms(0.9, 1.12, 12)
    return (dice.jitter(np.tile(season, (4, 1)), 0.04).round(3),)


own_function = no_data("8E")
own_function.function(
    "seasonal_coefficients",
    case=_ratios,
    answer=lambda ratios: _to_mean_one(np.median(ratios, axis=0)),
    tolerance=Tolerance(absolute=1e-6),
    mistakes={
        "Take each month's median, not its mean.": lambda r: _to_mean_one(np.mean(r, axis=0)),
        "The twelve medians do not yet average 1.": lambda r: np.median(r, axis=0),
        "Dividing by the mean is a fair method, but (18) subtracts the excess.": lambda r: (
            np.median(r, axis=0) / np.median(r, axis=0).mean()
        ),
    },
)

SET = ExerciseSet("ch08", [island, hindsight, month, mays, own_function])
