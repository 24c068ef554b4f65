"""An invented grid of two cohorts of women, which stands in for Rossa's figure 6.

Exercises 1 and 2.2 both read it. All counts are in thousands.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from demometria.course.dice import Dice

COHORTS = (1989, 1990)
AGES = range(20, 25)


@dataclass(frozen=True)
class TwoCohorts:
    """``women`` is keyed by (year, exact age) and ``births`` by (year, age, triangle)."""

    women: pd.Series
    births: pd.Series

    def reaching(self, cohort: int, age: int) -> float:
        """The women of a cohort who reach this birthday."""
        return float(self.women.loc[cohort + age, age])

    def deaths(self, cohort: int, age: int) -> float:
        """The deaths in a cohort between this birthday and the next."""
        return self.reaching(cohort, age) - self.reaching(cohort, age + 1)

    def born(self, year: int, age: int, triangle: str) -> float:
        """The births in one triangle; 0 where the grid shows none."""
        return float(self.births.get((year, age, triangle), 0))


def _grid(women: list[list[int]], births: list[list[int]]) -> TwoCohorts:
    """Each inner list follows one cohort upwards: birthdays, or lower and upper triangles."""
    birthdays = {
        (cohort + age, age): count
        for cohort, counts in zip(COHORTS, women, strict=True)
        for age, count in enumerate(counts, AGES[0])
    }
    triangles = {
        (cohort + age + upper, age, ("lower", "upper")[upper]): counts[2 * row + upper]
        for cohort, counts in zip(COHORTS, births, strict=True)
        for row, age in enumerate(AGES)
        for upper in (0, 1)
    }
    return TwoCohorts(
        pd.Series(birthdays).rename_axis(["year", "age"]).sort_index(),
        pd.Series(triangles).rename_axis(["year", "age", "triangle"]).sort_index(),
    )


def book() -> TwoCohorts:
    """The grid printed in this book. Its mortality is far above today's, to be visible."""
    return _grid(
        [[280, 277, 273, 271, 266, 260], [270, 268, 265, 259, 255, 248]],
        [[5, 6, 8, 9, 10, 12, 13, 15, 16, 18], [4, 7, 6, 10, 11, 13, 12, 14, 17, 19]],
    )


def draw(dice: Dice) -> TwoCohorts:
    """Another grid of the same shape."""
    women, births = [], []
    for _ in COHORTS:
        losses = [0] + [dice.integer(2, 8) for _ in AGES]
        women.append((dice.integer(240, 320) - np.cumsum(losses)).tolist())
        births.append([4 + round(1.5 * step) + dice.integer(0, 4) for step in range(2 * len(AGES))])
    return _grid(women, births)
