"""Chapter 7: Pressat's three factors, the rescaling, and events by cohort."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from demometria import datasets
from demometria.course import Dice, Exercise, ExerciseSet, Tolerance, no_data

_FRENCH = "France, 1962, from Pressat"
_DRAWN = "Invented, near Pressat's figures for France in 1962"


@cache
def _france() -> pd.DataFrame:
    return datasets.load("france_marriages_1962").set_index("age")


@dataclass(frozen=True)
class Months:
    """Twelve seasonal coefficients that add up to 1,200."""

    weights: pd.Series
    source: str

    def share(self, shift: float = -0.5) -> float:
        return float(np.average(np.arange(1, 13) + shift, weights=self.weights) / 12)


def _months(weights: Sequence[float], source: str) -> Months:
    return Months(pd.Series(weights, pd.RangeIndex(1, 13, name="month"), name="weight"), source)


def _draw_months(dice: Dice) -> Months:
    wave = np.cos(2 * np.pi * (np.arange(12) - dice.choice([2, 3, 7, 8])) / 12)
    weights = dice.jitter(100 + dice.uniform(25, 50) * wave, 0.1)
    whole = (1200 * weights / weights.sum()).round().astype(int)
    whole[-1] += 1200 - whole.sum()
    return _months(whole.tolist(), "Invented")


season = Exercise(
    "7A",
    book=lambda: _months([60, 70, 50, 90, 80, 140, 130, 170, 150, 120, 60, 80], "Invented"),
    draw=_draw_months,
)
season.number(
    "lower_share",
    answer=lambda m: m.share(),
    tolerance=Tolerance(absolute=0.001),
    mistakes={
        "That is the upper triangle's share. The lower one widens towards December.": lambda m: (
            1 - m.share()
        ),
        "The diagonal cuts each month's own cell in half: January has 0.5 cells, not 1.": (
            lambda m: m.share(0)
        ),
        "The diagonal, not midsummer, divides the square. Every month is in both triangles.": (
            lambda m: m.weights.iloc[6:].sum() / 1200
        ),
    },
    working=lambda m: (
        rf"Weight the months by 0.5, 1.5, ..., 11.5: ${m.weights[1]} \times 0.5 + \dots + "
        rf"{m.weights[12]} \times 11.5 = {14_400 * m.share():.1f}$. Divide by $12 \times 1200$: "
        f"$s = {m.share():.3f}$."
    ),
    points=2,
)
season.choice(
    "december_rush",
    answer="A",
    hints={
        "B": "By late December, how many have yet to have that year's birthday?",
        "C": "The two triangles have the same area, but not in each month.",
        "D": "The ages of the brides decide the square. The date decides the triangle.",
    },
    working=lambda _: (
        "By late December nearly everyone has had that year's birthday, and an event after the "
        "birthday lies in the lower triangle."
    ),
)


@dataclass(frozen=True)
class Square:
    """The square at age 20: its marriages, seasonal share, and the ages around it."""

    ages: pd.DataFrame
    marriages: int
    s: float
    source: str

    def sizes(self, first: int = 19) -> np.ndarray:
        return self.ages.women.loc[first : first + 1].to_numpy()

    def t(self, step: float = 1 / 6) -> np.ndarray:
        before, rate, after = self.ages.rate
        return np.array([rate + step * (before - rate), rate + step * (after - rate)])

    def first(self, sizes: np.ndarray | None = None, *, s: float | None = None) -> np.ndarray:
        s = self.s if s is None else s
        return np.asarray((self.sizes() if sizes is None else sizes) * self.t() / 1000 * [s, 1 - s])

    def scaled(self, parts: np.ndarray) -> dict[str, float]:
        return _pair(self.marriages * parts / parts.sum())


def _pair(values: np.ndarray) -> dict[str, float]:
    return {"lower": values[0], "upper": values[1]}


def _both(values: np.ndarray | dict[str, float], digits: int = 0) -> str:
    numbers = values.values() if isinstance(values, dict) else values
    return " and ".join(f"{number:.{digits}f}" for number in numbers)


def _book_square() -> Square:
    rows = _france().loc[19:21]
    ages = pd.DataFrame({"women": rows.january, "rate": 1000 * rows.marriages / rows.mid_year})
    return Square(ages.round(1), int(rows.marriages[20]), 0.535, _FRENCH)


def _draw_square(dice: Dice) -> Square:
    women = dice.jitter([268_000, 240_000, 254_000], 0.12).round(-2)
    rates = dice.jitter([108, 132, 140], 0.05).round(1)
    ages = pd.DataFrame({"women": women, "rate": rates}, pd.Index([19, 20, 21], name="age"))
    marriages = round(women[:2].mean() * rates[1] / 1000 * dice.uniform(1.005, 1.03))
    return Square(ages, marriages, dice.integer(520, 550) / 1000, _DRAWN)


square = Exercise("7B", book=_book_square, draw=_draw_square)
square.number(
    "by_size_alone",
    answer=lambda q: q.scaled(q.sizes()),
    tolerance=Tolerance(absolute=1),
    mistakes={
        "Swap them: the lower triangle is for women who turn 20 during the year.": lambda q: (
            q.scaled(q.sizes()[::-1])
        ),
        "Women who are 21 on 1 January never enter this square.": lambda q: q.scaled(q.sizes(20)),
    },
    working=lambda q: (
        f"The cohorts are aged 19 and 20 on 1 January, and number {_both(q.sizes())}. Sharing "
        f"{q.marriages} marriages in that proportion gives {_both(q.scaled(q.sizes()))}."
    ),
)
square.number(
    "centroid_rates",
    answer=lambda q: _pair(q.t()),
    tolerance=Tolerance(absolute=0.06),
    mistakes={
        "A square's rate stands at mid-age, so each centroid is less than a third away.": (
            lambda q: _pair(q.t(1 / 3))
        ),
        "Swap them: people in the lower triangle are the younger.": lambda q: _pair(q.t()[::-1]),
        "The centroid of a triangle is a third of the way up, not a quarter.": lambda q: _pair(
            q.t(1 / 4)
        ),
    },
    working=lambda q: (
        f"From the rate of {q.ages.rate[20]} at 20.5, go a sixth of the way to each neighbour, "
        f"{q.ages.rate[19]} and {q.ages.rate[21]}. That gives {_both(q.t(), 2)}."
    ),
)
square.number(
    "first_estimate",
    answer=lambda q: _pair(q.first()),
    tolerance=Tolerance(absolute=12),
    mistakes={
        "The rates are yearly, and a cohort spends only part of the year in a triangle.": (
            lambda q: _pair(q.sizes() * q.t() / 1000)
        ),
        "The seasonal share belongs to the lower triangle.": lambda q: _pair(q.first(s=1 - q.s)),
        "The seasonal share takes the place of one half.": lambda q: _pair(q.first(s=0.5)),
    },
    working=lambda q: (
        rf"${q.sizes()[0]:.0f} \times {q.t()[0] / 1000:.5f} \times {q.s}$ and ${q.sizes()[1]:.0f} "
        rf"\times {q.t()[1] / 1000:.5f} \times {1 - q.s:.3f}$ come to about {_both(q.first())}."
    ),
)
square.number(
    "final_estimate",
    answer=lambda q: q.scaled(q.first()),
    tolerance=Tolerance(absolute=12),
    mistakes={
        "These do not add up to the registered marriages yet.": lambda q: _pair(q.first()),
        "Check which cohort goes with which triangle.": lambda q: q.scaled(
            q.first(q.sizes()[::-1])
        ),
    },
    working=lambda q: (
        f"Multiply both by ${q.marriages} / {q.first().sum():.0f} = "
        f"{q.marriages / q.first().sum():.4f}$, to get {_both(q.scaled(q.first()))}."
    ),
)


@dataclass(frozen=True)
class Triangles:
    """Marriages in 1962 at ages 22 to 24, by triangle."""

    counts: pd.DataFrame
    source: str

    def joined(self, upper_lag: int = 1, shift: int = 0) -> pd.Series:
        lower, upper = self.counts.lower, self.counts.upper
        sums = [lower[x + shift] + upper[x + shift - upper_lag] for x in (23, 24)]
        return pd.Series(sums, pd.Index([1939, 1938], name="born"))

    def halved(self) -> pd.Series:
        total = self.counts.sum(axis=1)
        return pd.Series([(total[x] + total[x - 1]) / 2 for x in (23, 24)], self.joined().index)

    def off(self) -> pd.Series:
        return (self.counts.lower - self.counts.upper).abs() / 2

    def misplaced(self) -> float:
        return float(100 * self.off().sum() / self.counts.to_numpy().sum())


def _exact() -> pd.DataFrame:
    exact = _france().loc[22:24, ["exact_lower", "exact_upper"]]
    return exact.set_axis(["lower", "upper"], axis=1).astype(int)


triangles = Exercise(
    "7C",
    book=lambda: Triangles(_exact(), _FRENCH),
    draw=lambda d: Triangles((_exact() * d.jitter(np.ones((3, 2)), 0.07)).astype(int), _DRAWN),
)
triangles.number(
    "cohort_totals",
    answer=lambda t: t.joined(),
    tolerance=Tolerance(absolute=0.5),
    mistakes={
        "Those are squares. Before her birthday, a woman is a year younger.": lambda t: t.joined(0),
        "Women born in 1939 turn 23 during 1962, so they start the year at 22.": lambda t: t.joined(
            0, -1
        ),
        "There is no need to halve: the triangles are given.": lambda t: t.halved(),
    },
    working=lambda t: (
        "Add the upper triangle before the birthday to the lower one after it. "
        + " ".join(
            f"Born in {1962 - x}: ${t.counts.upper[x - 1]} + {t.counts.lower[x]} = "
            f"{t.joined()[1962 - x]}$."
            for x in (23, 24)
        )
    ),
    points=2,
)
triangles.number(
    "misplaced_by_halving",
    answer=lambda t: t.misplaced(),
    tolerance=Tolerance(absolute=0.06),
    mistakes={
        "A marriage in the wrong triangle is missing from the right one. Count it once.": (
            lambda t: 2 * t.misplaced()
        ),
        "Divide by the marriages in both triangles.": lambda t: (
            100 * t.off().sum() / t.counts.lower.sum()
        ),
    },
    working=lambda t: (
        "Half of each square misses its lower triangle by "
        f"${' + '.join(f'{off:g}' for off in t.off())} = {t.off().sum():g}$, out of "
        f"{t.counts.to_numpy().sum()} marriages: {t.misplaced():.1f}%."
    ),
)


def _split(
    events: float,
    cohorts: Sequence[float],
    rates: Sequence[float],
    s: float,
    *,
    step: float = 1 / 6,
    order: int = 1,
    flip_season: bool = False,
) -> tuple[float, float]:
    """The right answer; each keyword makes one known mistake."""
    (before, rate, after), (younger, older) = rates, cohorts[::order]
    s = 1 - s if flip_season else s
    lower = younger * (rate + step * (before - rate)) * s
    upper = older * (rate + step * (after - rate)) * (1 - s)
    return events * lower / (lower + upper), events * upper / (lower + upper)


own_function = no_data("7D")
own_function.function(
    "split_square",
    case=lambda d: (
        d.integer(2000, 30_000),
        d.uniforms(2e5, 4e5, 2).round().tolist(),
        d.uniforms(0.04, 0.13, 3).round(4).tolist(),
        round(d.uniform(0.44, 0.56), 3),
    ),
    answer=_split,
    tolerance=Tolerance(absolute=0.51),
    mistakes={
        "The first cohort is the younger, and fills the lower triangle.": partial(_split, order=-1),
        "Each centroid lies a sixth of a year from mid-age.": partial(_split, step=1 / 3),
        "The seasonal share goes with the lower triangle.": partial(_split, flip_season=True),
    },
    points=3,
)

SET = ExerciseSet("ch07", [season, square, triangles, own_function])
