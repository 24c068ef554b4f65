"""Chapter 4: probabilities over several years, Gompertz's law, and hazards."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from demometria import datasets
from demometria.checks import Array
from demometria.course import Dice, Exercise, ExerciseSet, Tolerance, handed_out, no_data

RADIX = 100_000


@dataclass(frozen=True)
class Women:
    """Rows of a life table for women, and where they come from."""

    table: pd.DataFrame
    source: str

    def reach(self, age: int, start: int) -> float:
        return float(self.table.lx[age] / self.table.lx[start])

    def ratio(self, age: int, start: int) -> str:
        return f"l_{{{age}}} / l_{{{start}}} = {self.table.lx[age]} / {self.table.lx[start]}"


_SHOWN = [*range(20, 27), *range(40, 47)]


@cache
def _table_10() -> pd.DataFrame:
    return datasets.poland_life_table_2017("female").loc[:50, ["lx", "qx"]]


def _draw_women(dice: Dice) -> Women:
    qx = (dice.jitter(_table_10().qx, 0.04) * dice.uniform(1.1, 2.2)).round(5)
    lx = (RADIX * np.append(1, np.cumprod(1 - qx[:-1]))).round().astype(int)
    table = pd.DataFrame({"lx": lx, "qx": qx}, _table_10().index)
    return Women(table.loc[_SHOWN], "Invented, with higher mortality than Poland's in 2017")


women = Exercise(
    "4.1",
    book=lambda: Women(_table_10().loc[_SHOWN], "Poland, 2017: Statistics Poland, in table 10"),
    draw=_draw_women,
)
women.number(
    "reach_25",
    answer=lambda w: w.reach(25, 20),
    tolerance=Tolerance(absolute=3e-5),
    mistakes={
        "That is a newborn's chance. These women have already reached 20.": lambda w: (
            w.table.lx[25] / RADIX
        ),
        "That is the chance of dying first. Take its complement.": lambda w: 1 - w.reach(25, 20),
        "You have one year too many: the last year to survive is at completed age 24.": lambda w: (
            w.reach(26, 20)
        ),
    },
    working=lambda w: f"By (4.42), ${{}}_5p_{{20}} = {w.ratio(25, 20)} = {w.reach(25, 20):.5f}$.",
)
women.number(
    "die_by_45",
    answer=lambda w: 1 - w.reach(45, 40),
    tolerance=Tolerance(absolute=3e-5),
    mistakes={
        "Divide the deaths by the women alive at 40, not by the newborns.": lambda w: (
            (w.table.lx[40] - w.table.lx[45]) / RADIX
        ),
        "The risk rises with age, so five years are not five times the first.": lambda w: (
            5 * w.table.qx[40]
        ),
        "That covers six years. Stop at the 45th birthday.": lambda w: 1 - w.reach(46, 40),
    },
    working=lambda w: (
        f"The chance of surviving is ${w.ratio(45, 40)}$, so by (4.43) "
        f"${{}}_5q_{{40}} = {1 - w.reach(45, 40):.5f}$. Formula (4.41) agrees, but for rounding."
    ),
)


@dataclass(frozen=True)
class Gompertz:
    """The hazard gamma exp(delta x), and the life table's person-years beyond age 82."""

    gamma: float
    delta: float

    def mu(self, x: Any) -> Any:
        return self.gamma * np.exp(self.delta * x)

    def lx(self, x: Any) -> Any:
        return RADIX * np.exp(-(self.mu(x) - self.gamma) / self.delta)

    def dx(self, x: Any) -> Any:
        return self.lx(x) - self.lx(x + 1)

    def Tx(self, x: int) -> float:
        return float(self.lx(np.arange(x, 151)).sum() - self.lx(x) / 2)

    @handed_out
    def T82(self) -> int:
        return round(self.Tx(82))


def _at_ages(value: Callable[[Array], Any]) -> pd.Series:
    ages = pd.Index([40, 60, 80], name="age")
    return pd.Series(value(ages.to_numpy(float)), ages)


def _listed(values: pd.Series, digits: int) -> str:
    return ", ".join(f"{value:.{digits}f} at {age}" for age, value in values.items())


def _with_expectancy(T: float, lx: float, x: int) -> dict[str, float]:
    return {f"T at {x}": T, f"e at {x}": T / lx}


gompertz = Exercise(
    "4.2",
    book=lambda: Gompertz(0.000133, 0.08),
    draw=lambda d: Gompertz(d.integer(90, 180) / 1e6, d.integer(76, 84) / 1000),
)
gompertz.number(
    "survivors",
    answer=lambda g: _at_ages(g.lx),
    tolerance=Tolerance(absolute=3),
    mistakes={
        "The integral of the hazard has a lower limit too. Does your formula give the radix at "
        "birth?": lambda g: _at_ages(lambda x: RADIX * np.exp(-g.mu(x) / g.delta)),
        "The hazard is not constant up to x. Integrate it, instead of multiplying by x.": (
            lambda g: _at_ages(lambda x: RADIX * np.exp(-g.mu(x) * x))
        ),
        "Integrating an exponential divides by the number in its exponent.": lambda g: _at_ages(
            lambda x: RADIX * np.exp(g.gamma - g.mu(x))
        ),
    },
    working=lambda g: (
        r"By (4.14), $l_x = 100\,000 \exp\{-k(e^{\delta x} - 1)\}$ with $k = \gamma/\delta = "
        f"{g.gamma / g.delta:.7f}$. That gives {_listed(_at_ages(g.lx), 0)}."
    ),
    points=2,
)
gompertz.number(
    "deaths",
    answer=lambda g: _at_ages(g.dx),
    tolerance=Tolerance(absolute=2),
    mistakes={
        "Those are the deaths of the year before the birthday.": lambda g: _at_ages(
            lambda x: g.dx(x - 1)
        ),
        "The hazard holds for an instant only. Subtract the survivors a year later.": lambda g: (
            _at_ages(lambda x: g.lx(x) * g.mu(x))
        ),
    },
    working=lambda g: (
        f"Next come {', '.join(f'$l_{{{x}}} = {g.lx(x):.0f}$' for x in (41, 61, 81))}. "
        f"So $d_x = l_x - l_{{x+1}}$ is {_listed(_at_ages(g.dx), 0)}."
    ),
)
gompertz.number(
    "risks",
    answer=lambda g: _at_ages(lambda x: g.dx(x) / g.lx(x)),
    tolerance=Tolerance(absolute=7e-5),
    mistakes={
        "That is the hazard at the birthday, which is not a probability.": lambda g: _at_ages(g.mu),
        "Divide by those who reach the age, not by the radix.": lambda g: _at_ages(g.dx) / RADIX,
        "The hazard keeps rising during the year. Use the survivors at both its ends.": lambda g: (
            _at_ages(lambda x: -np.expm1(-g.mu(x)))
        ),
    },
    working=lambda g: f"$q_x = d_x / l_x$ is {_listed(_at_ages(g.dx) / _at_ages(g.lx), 5)}.",
)
gompertz.number(
    "life_at_80",
    answer=lambda g: _with_expectancy(g.Tx(80), g.lx(80), 80),
    tolerance=Tolerance(absolute=0.01, relative=5e-4),
    mistakes={
        "Those who die during a year live only about half of it.": lambda g: _with_expectancy(
            g.T82 + g.lx(80) + g.lx(81), g.lx(80), 80
        ),
        "Share the person-years among those who reach 80, not among the newborns.": lambda g: (
            _with_expectancy(g.Tx(80), RADIX, 80)
        ),
    },
    working=lambda g: (
        f"$T_{{80}} = T_{{82}} + l_{{80}}/2 + l_{{81}} + l_{{82}}/2 = {g.T82} + {g.lx(80) / 2:.0f} "
        f"+ {g.lx(81):.0f} + {g.lx(82) / 2:.0f}$, which is about {g.Tx(80):.0f}. Dividing by "
        f"$l_{{80}} = {g.lx(80):.0f}$ gives $e_{{80}} = {g.Tx(80) / g.lx(80):.2f}$."
    ),
    points=2,
)
gompertz.number(
    "life_at_birth",
    answer=lambda g: g.Tx(0) / RADIX,
    tolerance=Tolerance(absolute=0.02),
    mistakes={
        "Adding whole survivors gives everyone their last year in full.": lambda g: (
            g.Tx(0) / RADIX + 0.5
        ),
        "The first strip of the area starts at birth: count the radix by half, not in full.": (
            lambda g: g.Tx(0) / RADIX + 5
        ),
        "That is the median. The expectancy is the area under the curve.": lambda g: (
            np.log1p(np.log(2) * g.delta / g.gamma) / g.delta
        ),
    },
    working=lambda g: (
        r"By (4.24), $e_0$ is the area under $S$. Ten-year strips give $10 \times (1/2 + S(10) + "
        rf"\dots + S(120)) = 10 \times {0.5 + g.lx(np.arange(10, 121, 10)).sum() / RADIX:.4f}$, "
        f"and the whole table gives $T_0 / l_0 = {g.Tx(0):.0f} / 100000 = {g.Tx(0) / RADIX:.2f}$."
    ),
)


def _table(gamma: float, delta: float, *, lived: float = 0.5, last: int = 150) -> Array:
    lx = Gompertz(gamma, delta).lx(np.arange(last + 2))
    dx = -np.diff(lx)
    Tx = np.cumsum((lx[1:] + lived * dx)[::-1])[::-1]
    lx, dx, Tx = lx[:101], dx[:101], Tx[:101]
    return np.column_stack([lx, dx, dx / lx, Tx, Tx / lx])


gompertz.function(
    "gompertz_table",
    case=lambda d: (d.integer(90, 180) / 1e6, d.integer(76, 84) / 1000),
    answer=_table,
    tolerance=Tolerance(absolute=1e-6, relative=1e-4),
    mistakes={
        "Your person-years stop at 100, but some people live longer. Cut the table last.": (
            lambda gamma, delta: _table(gamma, delta, last=100)
        ),
        "Those who die during a year live half of it, not all of it.": lambda gamma, delta: _table(
            gamma, delta, lived=1
        ),
    },
    points=3,
)


@dataclass(frozen=True)
class Steps:
    """An invented hazard that is constant at ages 60-69, at 70-79 and from 80 on."""

    mu60: float
    mu70: float
    mu80: float

    def met(self) -> float:
        return 5 * self.mu60 + 10 * self.mu70 + 2 * self.mu80

    def expectancy(self, *, reach_80: float | None = None) -> float:
        p = float(np.exp(-10 * self.mu70))
        return (1 - p) / self.mu70 + (p if reach_80 is None else reach_80) / self.mu80


steps = Exercise(
    "4A",
    book=lambda: Steps(0.015, 0.04, 0.125),
    draw=lambda d: Steps(*(d.integer(*span) / 1000 for span in [(10, 22), (30, 55), (100, 160)])),
)
steps.number(
    "reach_82",
    answer=lambda s: np.exp(-s.met()),
    tolerance=Tolerance(absolute=0.001),
    mistakes={
        "Hazards add up, but their sum is not a probability. Use (4.19).": lambda s: 1 - s.met(),
        "She is 65 already, so only part of the first step lies ahead.": lambda s: np.exp(
            -s.met() - 5 * s.mu60
        ),
        "You have treated each hazard as a yearly probability of dying.": lambda s: (
            (1 - s.mu60) ** 5 * (1 - s.mu70) ** 10 * (1 - s.mu80) ** 2
        ),
    },
    working=lambda s: (
        rf"She meets $5 \times {s.mu60} + 10 \times {s.mu70} + 2 \times {s.mu80} = {s.met():.3f}$ "
        f"of hazard, so by (4.19) her chance is $e^{{-{s.met():.3f}}} = {np.exp(-s.met()):.3f}$."
    ),
)
steps.number(
    "life_at_70",
    answer=lambda s: s.expectancy(),
    tolerance=Tolerance(absolute=0.02),
    mistakes={
        "That would hold if the hazard stayed at its level in the seventies.": lambda s: 1 / s.mu70,
        "Only those who reach 80 live the years after it.": lambda s: s.expectancy(reach_80=1),
        "Those who die in their seventies live some years too.": lambda s: (
            np.exp(-10 * s.mu70) * (10 + 1 / s.mu80)
        ),
    },
    working=lambda s: (
        f"A share $p = e^{{-{10 * s.mu70:.2f}}} = {np.exp(-10 * s.mu70):.4f}$ reaches 80. The area "
        f"before 80 is $(1 - p)/{s.mu70}$ and the area after it is $p/{s.mu80}$: "
        f"{s.expectancy():.2f} years in all."
    ),
    points=2,
)


@dataclass(frozen=True)
class TwoAges:
    """Invented deaths and exposure at ages 50 and 80."""

    counts: pd.DataFrame

    def rate(self, age: int) -> float:
        return float(self.counts.deaths[age] / self.counts.exposure[age])

    def rise(self) -> float:
        return self.rate(80) / self.rate(50)


def _two_ages(deaths: list[int], exposure: list[int]) -> TwoAges:
    counts = pd.DataFrame({"deaths": deaths, "exposure": exposure}, pd.Index([50, 80], name="age"))
    return TwoAges(counts)


two_ages = Exercise(
    "4B",
    book=lambda: _two_ages([144, 910], [36_000, 13_000]),
    draw=lambda d: _two_ages(
        [d.integer(120, 190), d.integer(780, 1000)],
        [100 * d.integer(330, 390), 100 * d.integer(120, 145)],
    ),
)
two_ages.number(
    "doubling_years",
    answer=lambda t: 30 * np.log(2) / np.log(t.rise()),
    tolerance=Tolerance(absolute=0.06),
    mistakes={
        "Compare rates, not deaths: far fewer people are at risk at 80.": lambda t: (
            30 * np.log(2) / np.log(t.counts.deaths[80] / t.counts.deaths[50])
        ),
        "The rate grows by a constant factor, not by a constant amount.": lambda t: (
            30 / (t.rise() - 1)
        ),
        "That is the time to grow by a factor of e, not of 2.": lambda t: 30 / np.log(t.rise()),
    },
    working=lambda t: (
        f"The rates are {t.rate(50):.5f} and {t.rate(80):.5f}, so $c^{{30}} = {t.rise():.2f}$. "
        rf"The hazard doubles in $\ln 2 / \ln c = {30 * np.log(2) / np.log(t.rise()):.1f}$ years."
    ),
)
two_ages.choice(
    "misses_at_20",
    answer="C",
    hints={
        "A": "Would a term that only shrinks towards youth leave room for accidents?",
        "B": "That law differs from Gompertz's only where the hazard is large.",
        "D": "With more deaths the parameters get more exact, but the shape stays the same.",
    },
    working=lambda _: (
        "At 20 most deaths owe nothing to ageing. Makeham's constant $A$ adds the same risk at "
        "every age, so it lifts the young end and hardly moves the old."
    ),
)


def _years_left(u: float, x: float, B: float, c: float) -> float:
    return float(np.log1p(-np.log(u) * np.log(c) / (B * c**x)) / np.log(c))


own_function = no_data("4C")
own_function.function(
    "years_left",
    case=lambda d: (
        d.uniform(0.02, 0.98),
        d.integer(20, 95),
        d.uniform(2e-5, 2e-4),
        d.uniform(1.07, 1.11),
    ),
    answer=_years_left,
    tolerance=Tolerance(absolute=1e-4),
    mistakes={
        "That is the age at death. Return the years from x until then.": lambda u, x, B, c: (
            x + _years_left(u, x, B, c)
        ),
        "You used a newborn's survival. Divide by S(x), since this person has reached x.": (
            lambda u, x, B, c: _years_left(u, 0, B, c) - x
        ),
        "Here u is the chance of surviving, not of dying.": lambda u, x, B, c: _years_left(
            1 - u, x, B, c
        ),
    },
)

SET = ExerciseSet("ch04", [women, gompertz, steps, two_ages, own_function])
