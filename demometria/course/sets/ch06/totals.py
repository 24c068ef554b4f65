"""The exercises that need only a population's total."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from math import exp, log, log10

import pandas as pd

from demometria import datasets
from demometria.course import Dice, Exercise, Tolerance
from demometria.course.sets.women_of_a_year import COUNTRIES

COMMON_LOGARITHM = "Use the natural logarithm, ln, and not the one to base 10."


def _for_each_rate(years: Callable[[float], float]) -> Callable[[list[float]], dict[str, float]]:
    return lambda rates: {f"r = {r}": years(r) for r in rates}


doubling = Exercise(
    "6.1",
    book=lambda: [0.01, 0.05],
    draw=lambda dice: [dice.integer(5, 19) / 1000, dice.integer(21, 50) / 1000],
)
doubling.number(
    "doubling_times",
    answer=_for_each_rate(lambda r: log(2) / r),
    tolerance=Tolerance(absolute=0.08),
    mistakes={
        "That adds growth once a year. The rate r compounds continuously.": _for_each_rate(
            lambda r: log(2) / log(1 + r)
        ),
        "That adds the same number of people each year. The newcomers multiply too.": (
            _for_each_rate(lambda r: 1 / r)
        ),
        COMMON_LOGARITHM: _for_each_rate(lambda r: log10(2) / r),
    },
    working=lambda rates: (
        r"By (6.25), the time is $\ln 2 / r$: "
        + " and ".join(f"$0.6931 / {r} = {log(2) / r:.1f}$ years" for r in rates)
        + "."
    ),
    points=2,
)


@dataclass(frozen=True)
class Counts:
    """A country's population at the end of three years, in thousands."""

    country: str
    thousands: pd.Series

    def periods(self) -> list[tuple[str, float, float, int]]:
        """The name, first count, last count and length of each period."""
        counts = zip(self.thousands.index.tolist(), self.thousands.tolist(), strict=True)
        return [
            (f"{before + 1}–{after}", start, end, after - before)
            for (before, start), (after, end) in pairwise(counts)
        ]


@cache
def _year_ends(country: str) -> pd.Series:
    mid_year = datasets.un_population(country).sum() / 1000
    return (mid_year + mid_year.shift(-1)) / 2


def _counts(country: str, years: list[int]) -> Counts:
    return Counts(country, _year_ends(country)[years].rename("thousands"))


def _draw_counts(dice: Dice) -> Counts:
    first = dice.integer(1950, 2002)
    second = first + dice.integer(5, 9)
    return _counts(dice.choice(COUNTRIES), [first, second, second + dice.integer(5, 9)])


def _per_period(rate: Callable[[float, int], float]) -> Callable[[Counts], dict[str, float]]:
    return lambda counts: {
        name: 100_000 * rate(end / start, years) for name, start, end, years in counts.periods()
    }


three_counts = Exercise(
    "6.2", book=lambda: _counts("Poland", [2003, 2010, 2017]), draw=_draw_counts
)
three_counts.number(
    "mean_growth",
    answer=_per_period(lambda ratio, years: log(ratio) / years),
    tolerance=Tolerance(absolute=0.06),
    mistakes={
        "Count the years again, from one 31 December to the other.": _per_period(
            lambda ratio, years: log(ratio) / (years - 1)
        ),
        "That is the growth of the whole period. Make it annual.": _per_period(
            lambda ratio, _: log(ratio)
        ),
        "The later count goes on top.": _per_period(lambda ratio, years: -log(ratio) / years),
    },
    working=lambda counts: (
        "Use (6.28), and multiply by 100 000. "
        + " ".join(
            rf"For {name}, $\ln({end:.1f} / {start:.1f}) / {years}$ gives "
            f"${100_000 * log(end / start) / years:.1f}$."
            for name, start, end, years in counts.periods()
        )
    ),
    points=2,
)


@dataclass(frozen=True)
class Decline:
    """An invented population in 2017, and its growth rate."""

    millions: float
    r: float

    def after(self, years: int) -> float:
        return self.millions * exp(self.r * years)


decline = Exercise(
    "6.3",
    book=lambda: Decline(36, -0.001),
    draw=lambda dice: Decline(dice.integer(20, 80), -dice.integer(2, 16) / 2000),
)


def _ask_for_size(year: int, mistakes: dict[str, Callable[[Decline], float]]) -> None:
    years = year - 2017
    decline.number(
        f"size_in_{year}",
        answer=lambda d: d.after(years),
        tolerance=Tolerance(absolute=0.006),
        mistakes={"The rate is negative: keep its sign.": lambda d: d.after(-years), **mistakes},
        working=lambda d: (
            rf"By (6.27), ${d.millions} \, e^{{{d.r} \times {years}}} = {d.after(years):.2f}$ "
            "million."
        ),
    )


_ask_for_size(
    2030, {"The rate is per person, not per cent.": lambda d: d.millions * exp(d.r * 13 / 100)}
)
_ask_for_size(
    2050,
    {
        "That takes away the same number each year. The loss shrinks with the population.": (
            lambda d: d.millions * (1 + 33 * d.r)
        ),
        "That is only the time from 2030. Start from 2017.": lambda d: d.after(20),
    },
)
decline.number(
    "years_to_lose_a_quarter",
    answer=lambda d: log(0.75) / d.r,
    tolerance=Tolerance(absolute=1),
    mistakes={
        "That is a fall to a quarter. What share is left after a fall by a quarter?": lambda d: (
            log(0.25) / d.r
        ),
        "That takes away the same number each year. Use the exponential model.": lambda d: (
            -0.25 / d.r
        ),
        COMMON_LOGARITHM: lambda d: log10(0.75) / d.r,
    },
    working=lambda d: (
        rf"Three quarters remain, so by (6.25) the time is $\ln 0.75 / ({d.r}) = "
        f"{log(0.75) / d.r:.0f}$ years."
    ),
)


@dataclass(frozen=True)
class Town:
    """An invented town at two censuses ten years apart, and its events in between."""

    start: int
    end: int
    births: int
    deaths: int

    def migration(self) -> int:
        return self.end - self.start - self.births + self.deaths

    def person_years(self) -> float:
        return 10 * (self.end - self.start) / log(self.end / self.start)


def _draw_town(dice: Dice) -> Town:
    start = 1000 * dice.integer(20, 90)
    shares = dice.uniform(1.3, 1.7), dice.uniform(0.16, 0.24), dice.uniform(0.07, 0.12)
    return Town(start, *(100 * round(start * share / 100) for share in shares))


balance = Exercise("6A", book=lambda: Town(40_000, 60_000, 8_500, 3_700), draw=_draw_town)
balance.number(
    "net_migration",
    answer=Town.migration,
    tolerance=Tolerance(absolute=0.5),
    mistakes={
        "That is the whole increase. Part of it is natural.": lambda t: t.end - t.start,
        "Check the signs of births and deaths in (6.1).": lambda t: (
            t.end - t.start + t.births - t.deaths
        ),
    },
    working=lambda t: (
        f"By (6.1), $({t.end} - {t.start}) - ({t.births} - {t.deaths}) = {t.migration()}$."
    ),
)
balance.number(
    "town_birth_rate",
    answer=lambda t: 1000 * t.births / t.person_years(),
    tolerance=Tolerance(absolute=0.006),
    mistakes={
        "The mean of the two counts assumes straight-line growth. Use (6.34).": lambda t: (
            1000 * t.births / (5 * (t.start + t.end))
        ),
        "The period is ten years long.": lambda t: 10_000 * t.births / t.person_years(),
        "The town did not stay at its first size.": lambda t: 100 * t.births / t.start,
    },
    working=lambda t: (
        rf"By (6.34), $K = 10 \times {t.end - t.start} / \ln({t.end} / {t.start}) = "
        rf"{t.person_years():.0f}$. So the rate is $1000 \times {t.births} / K = "
        f"{1000 * t.births / t.person_years():.2f}$."
    ),
)
