"""Exercises 9C to 9G: adjusting a year's fertility for tempo."""

from dataclasses import dataclass
from math import exp
from typing import Any

import numpy as np
import pandas as pd

from demometria.checks import Array
from demometria.course import Dice, Exercise, Tolerance, no_data
from demometria.fertility.variance_effects import bongaarts_feeney_bias

TWO_DECIMALS = Tolerance(absolute=0.006)
THREE_DECIMALS = Tolerance(absolute=0.0011)


def _orders(tfr: Any, mean: Any, before: Any, after: Any) -> pd.DataFrame:
    columns = {
        "tfr": tfr,
        "mean 2009": np.subtract(mean, before),
        "mean 2010": mean,
        "mean 2011": np.add(mean, after),
    }
    return pd.DataFrame(columns, pd.Index([1, 2, 3], name="order")).round(2)


def _draw_orders(dice: Dice) -> pd.DataFrame:
    pace = np.array([0.27, 0.17, 0.07])
    return _orders(
        dice.jitter([0.65, 0.48, 0.19], 0.1),
        np.array([26.4, 29.7, 32.1]) + dice.uniform(-1.5, 1.5),
        dice.jitter(pace, 0.35),
        dice.jitter(pace, 0.35),
    )


def _rise(o: pd.DataFrame) -> pd.Series:
    return (o["mean 2011"] - o["mean 2009"]) / 2


def _adjusted(o: pd.DataFrame) -> float:
    return float((o["tfr"] / (1 - _rise(o))).sum())


orders = Exercise(
    "9C",
    book=lambda: _orders(
        [0.66, 0.48, 0.19], [26.4, 29.7, 32.1], [0.26, 0.15, 0.04], [0.34, 0.21, 0.08]
    ),
    draw=_draw_orders,
)
orders.number(
    "rise_by_order",
    answer=_rise,
    tolerance=THREE_DECIMALS,
    mistakes={
        "That is the rise over two years.": lambda o: 2 * _rise(o),
        "That change is centred on New Year. Use both neighbours of 2010.": lambda o: (
            o["mean 2010"] - o["mean 2009"]
        ),
    },
    working=lambda o: (
        "Half the change from 2009 to 2011: " + ", ".join(f"{r:.3f}" for r in _rise(o)) + "."
    ),
)
orders.number(
    "adjusted_total",
    answer=_adjusted,
    tolerance=TWO_DECIMALS,
    mistakes={
        "Multiplying by 1 − r is what postponement did. Undo it.": lambda o: (
            o["tfr"] * (1 - _rise(o))
        ).sum(),
        "Each r is the rise in one year, not in two.": lambda o: (
            o["tfr"] / (1 - 2 * _rise(o))
        ).sum(),
        "Each order has its own r. Adjust first, and add afterwards.": lambda o: (
            o["tfr"].sum() / (1 - _rise(o).mean())
        ),
    },
    working=lambda o: (
        "$"
        + " + ".join(f"{f:.2f}/{1 - r:.3f}" for f, r in zip(o["tfr"], _rise(o), strict=True))
        + f" = {_adjusted(o):.3f}$, against an observed {o['tfr'].sum():.2f}."
    ),
    points=2,
)
orders.choice(
    "years_lost",
    answer="D",
    hints={
        "A": "A year's r is made from the mean ages of other years.",
        "B": "The estimate of r looks forward as well as back.",
        "C": "Count which mean ages go into r for 2018.",
    },
    working=lambda _: (
        "2015 has no rates by order. 2014 and 2016 each need its mean age for their r. "
        "All three are missing, which is not the same as zero."
    ),
)


@dataclass(frozen=True)
class Spread:
    """One invented year of a schedule that moves and widens; mean and variance are tempo-free."""

    tfr: float
    mean: float
    variance: float
    gamma: float
    delta: float
    delta_change: float

    def shift(self) -> float:
        return self.delta * self.variance / (1 - self.gamma)

    def bias(self, delta_change: float) -> float:
        model = {"gamma": self.gamma, "delta": self.delta, "variance": self.variance}
        return bongaarts_feeney_bias(self.tfr, **model, delta_change=delta_change)


def _draw_spread(dice: Dice) -> Spread:
    return Spread(
        tfr=dice.integer(60, 72) / 100,
        mean=dice.integer(255, 295) / 10,
        variance=dice.integer(18, 26),
        gamma=dice.integer(15, 25) / 100,
        delta=dice.integer(10, 20) / 1000,
        delta_change=dice.integer(10, 25) / 10_000,
    )


spread = Exercise("9D", book=lambda: Spread(0.68, 27.5, 20, 0.2, 0.016, 0.002), draw=_draw_spread)
spread.number(
    "observed_mean",
    answer=lambda s: s.mean - s.shift(),
    tolerance=TWO_DECIMALS,
    mistakes={
        "Older women postpone faster, so they lose more of this year's births. Check the sign.": (
            lambda s: s.mean + s.shift()
        ),
        "The mean divides by the observed TFR, which brings in 1 − γ.": lambda s: (
            s.mean - s.delta * s.variance
        ),
        "Formula (23) takes the variance, not the standard deviation.": lambda s: (
            s.mean - s.shift() / s.variance**0.5
        ),
    },
    working=lambda s: (
        rf"By (23), ${s.mean} - {s.delta} \times {s.variance} / {1 - s.gamma:.2f} = "
        f"{s.mean - s.shift():.3f}$."
    ),
)
spread.number(
    "adjustment_error",
    answer=lambda s: s.bias(s.delta_change),
    tolerance=THREE_DECIMALS,
    mistakes={
        "Check the sign: does the observed mean rise faster or slower than γ?": lambda s: (
            -s.bias(s.delta_change)
        ),
        "The widening is speeding up. Include δ′.": lambda s: s.bias(0),
        "Divide by the square of 1 − γ in (27).": lambda s: s.bias(s.delta_change) * (1 - s.gamma),
    },
    working=lambda s: (
        f"By (26), r is off by {s.bias(s.delta_change) * (1 - s.gamma) ** 2 / s.tfr:.4f}. By (27), "
        f"multiply by ${s.tfr} / {1 - s.gamma:.2f}^2$ to get {s.bias(s.delta_change):.4f}."
    ),
    points=2,
)


@dataclass(frozen=True)
class Parities:
    """Invented first-birth intensities, their pace of postponement, and two later ratios."""

    first: pd.Series
    gamma: float
    p2: float
    p3: float

    def hazard(self) -> float:
        return 5 * float(self.first.sum())

    def p1(self) -> float:
        return 1 - exp(-self.hazard() / (1 - self.gamma))

    def tfr(self, p1: float) -> float:
        return p1 * (1 + self.p2 + self.p2 * self.p3)


_FIRST = [0.012, 0.055, 0.105, 0.095, 0.033]


def _first(intensities: Any) -> pd.Series:
    ages = pd.Index(range(15, 40, 5), name="age")
    return pd.Series(intensities, ages, name="intensity").round(3)


def _draw_parities(dice: Dice) -> Parities:
    gamma, p2, p3 = (dice.integer(*limits) / 100 for limits in [(15, 28), (60, 80), (20, 35)])
    return Parities(_first(dice.jitter(_FIRST, 0.2)), gamma, p2, p3)


parities = Exercise(
    "9E", book=lambda: Parities(_first(_FIRST), 0.25, 0.7, 0.3), draw=_draw_parities
)
parities.number(
    "childless_shares",
    answer=lambda p: {"observed": exp(-p.hazard()), "adjusted": 1 - p.p1()},
    tolerance=THREE_DECIMALS,
    mistakes={
        "Those are the women who do have a child.": lambda p: [1 - exp(-p.hazard()), p.p1()],
        "Each intensity acts for five years.": lambda p: [
            exp(-p.hazard() / 5),
            (1 - p.p1()) ** (1 / 5),
        ],
        "Adjust the intensities, and only then build the table.": lambda p: [
            exp(-p.hazard()),
            1 - (1 - exp(-p.hazard())) / (1 - p.gamma),
        ],
    },
    working=lambda p: (
        f"Five times the sum of the intensities is {p.hazard():.3f}. Observed: "
        f"$e^{{-{p.hazard():.3f}}} = {exp(-p.hazard()):.4f}$. Adjusted: "
        f"$e^{{-{p.hazard():.3f}/{1 - p.gamma:.2f}}} = {1 - p.p1():.4f}$."
    ),
    points=2,
)
parities.number(
    "table_tfr",
    answer=lambda p: p.tfr(p.p1()),
    tolerance=Tolerance(absolute=0.007),
    mistakes={
        "A ratio applies only to the women who reached the parity before. Multiply along.": (
            lambda p: p.p1() + p.p2 + p.p3
        ),
        "Use the adjusted ratio for first births too.": lambda p: p.tfr(1 - exp(-p.hazard())),
        "A third child needs a second one first.": lambda p: p.p1() * (1 + p.p2 + p.p3),
    },
    working=lambda p: (
        rf"$p_1 = {p.p1():.4f}$, and $p_1 (1 + {p.p2} + {p.p2} \times {p.p3}) = "
        f"{p.tfr(p.p1()):.3f}$."
    ),
)


def _three_years(dice: Dice) -> tuple[Array, ...]:
    ages, mean, pace = np.arange(15.0, 50), dice.uniform(25, 30), dice.uniform(-0.2, 0.4)
    peaks = mean + pace * np.arange(3) + dice.uniforms(-0.05, 0.05, 3)
    return ages, *(dice.uniform(0.05, 0.07) * np.exp(-(((ages - a) / 6) ** 2)) for a in peaks)


def _mean_gap(ages: Array, earlier: Array, later: Array) -> float:
    return float(np.average(ages, weights=later) - np.average(ages, weights=earlier))


own_function = no_data("9F")
own_function.function(
    "adjusted_tfr",
    case=_three_years,
    answer=lambda x, before, now, after: now.sum() / (1 - _mean_gap(x, before, after) / 2),
    tolerance=Tolerance(absolute=1e-6),
    mistakes={
        "The neighbours are two years apart, and r is the rise in one year.": (
            lambda x, before, now, after: now.sum() / (1 - _mean_gap(x, before, after))
        ),
        "Centre r on the year: use the year after as well as the year before.": (
            lambda x, before, now, after: now.sum() / (1 - _mean_gap(x, before, now))
        ),
        "A rising mean age should raise the adjusted TFR. Check the sign of r.": (
            lambda x, before, now, after: now.sum() / (1 + _mean_gap(x, before, after) / 2)
        ),
    },
    points=3,
)

report = no_data("9G")
report.written("reply_to_editor")
