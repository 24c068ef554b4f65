"""Exercises 3A and 3B: Arriaga's decomposition, and life expectancy as a function."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from demometria.checks import Array
from demometria.course import Dice, Exercise, Tolerance, no_data

_AGES = pd.Index([0, 40, 70], name="age")


@dataclass(frozen=True)
class TwoTables:
    """Invented tables with a radix of 1. The columns are lx and ex."""

    men: pd.DataFrame
    women: pd.DataFrame


def _table(at_40: float, at_70: float, last_ex: float) -> pd.DataFrame:
    lx = np.round([1, at_40, at_70], 2)
    years = np.array([40 * lx[1] + 25 * (1 - lx[1]), 30 * lx[2] + 20 * (lx[1] - lx[2]), 0])
    years[-1] = lx[2] * last_ex
    return pd.DataFrame({"lx": lx, "ex": (years[::-1].cumsum()[::-1] / lx).round(1)}, _AGES)


def _draw(dice: Dice) -> TwoTables:
    return TwoTables(
        _table(dice.uniform(0.92, 0.96), dice.uniform(0.55, 0.68), dice.uniform(11, 13)),
        _table(dice.uniform(0.97, 0.99), dice.uniform(0.78, 0.86), dice.uniform(15, 17)),
    )


def _gains(t: TwoTables, weights: pd.Series | float) -> Array:
    return np.asarray(weights * (t.women["ex"] - t.men["ex"]))


def _parts(gains: Array) -> Array:
    return -np.diff(np.append(gains, 0))


gap = Exercise(
    "3A", book=lambda: TwoTables(_table(0.95, 0.62, 12.5), _table(0.98, 0.83, 16)), draw=_draw
)
gap.number(
    "gap_by_age",
    answer=lambda t: pd.Series(_parts(_gains(t, t.men["lx"])), _AGES),
    tolerance=Tolerance(absolute=0.011),
    mistakes={
        "Each of those covers all later ages as well. The parts must add up to the gap.": (
            lambda t: _gains(t, t.men["lx"])
        ),
        "A gain at an age goes only to those who reach it.": lambda t: _parts(_gains(t, 1)),
        "It is the men who change tables, so use their survivors.": lambda t: _parts(
            _gains(t, t.women["lx"])
        ),
    },
    working=lambda t: (
        "The gains $G_x = l_x^a (e_x^b - e_x^a)$ are "
        + ", ".join(f"{gain:.3f}" for gain in _gains(t, t.men["lx"]))
        + ". Each less the next gives "
        + ", ".join(f"{part:.2f}" for part in _parts(_gains(t, t.men["lx"])))
        + " years."
    ),
    points=2,
)


def _expectancy(
    ages: Sequence[float],
    mx: Sequence[float],
    *,
    width_in_q: bool = True,
    dead_live: float = 0.5,
    open_group: bool = True,
) -> float:
    """e_0 by linear interpolation; the keywords each make one classic mistake."""
    alive, years = 1.0, 0.0
    for (start, end), m in zip(pairwise(ages), mx[:-1], strict=True):
        n = end - start
        hazard = n * m if width_in_q else m
        dying = alive * 2 * hazard / (2 + hazard)
        alive -= dying
        years += n * (alive + dead_live * dying)
    return years + open_group * alive / mx[-1]


def _case(dice: Dice) -> tuple[list[int], list[float]]:
    widths = [dice.choice([1, 4, 5, 10]) for _ in range(dice.integer(2, 6))]
    ages = np.cumsum([0, *widths]).tolist()
    return ages, dice.uniforms(0.01, 0.15, len(ages)).round(3).tolist()


own_function = no_data("3B")
own_function.function(
    "expectancy_from_rates",
    case=_case,
    answer=_expectancy,
    tolerance=Tolerance(relative=1e-6),
    mistakes={
        "A rate is per year. The probability needs the width of the group.": lambda ages, mx: (
            _expectancy(ages, mx, width_in_q=False)
        ),
        "Those who die in a group live part of it too.": lambda ages, mx: _expectancy(
            ages, mx, dead_live=0
        ),
        "The years lived in the open group are missing.": lambda ages, mx: _expectancy(
            ages, mx, open_group=False
        ),
    },
    points=3,
)
