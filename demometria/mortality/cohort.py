"""The life table of a real cohort, from its life lines (Rossa, sections 3.3 and 3.5)."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import pandas as pd

from demometria import checks
from demometria.checks import Array, InputError
from demometria.lexis.lines import as_lines
from demometria.mortality._columns import as_group_starts
from demometria.mortality.life_table import life_table


def cohort_table(
    lines: pd.DataFrame, ages: Iterable[float] | None = None, *, radix: float = 100_000
) -> pd.DataFrame:
    """A life table by direct observation: q = D / U (3.23), and a is the mean time to death.

    With late entry or censoring, each death is set against those under observation at that very
    age (the product-limit rule of Kaplan and Meier), which is (3.23) again for whole lives. In
    the open group, e is person-years over deaths. Where nobody dies, a is shown as n/2.

    Parameters
    ----------
    lines
        Made by :func:`~demometria.lexis.lines.life_lines`. For another duration, ``birth`` is
        the event that starts it and ``exit`` the one that ends it.
    ages
        The first age of each group. By default, single years from the youngest age observed to
        the last death. Ages that nobody outlives are left out.
    radix
        The number alive at the first age.

    Examples
    --------
    >>> from demometria.lexis.lines import life_lines
    >>> cohort_table(life_lines([2000, 2000], [2000.25, 2001.75]))[["qx", "ax", "ex"]]
          qx    ax    ex
    age
    0    0.5  0.25  1.00
    1    1.0  0.75  0.75
    """
    lines = as_lines(lines)
    # Rounding keeps a death on the 40th birthday from falling at 39.999999999.
    entered, left = ((lines[end] - lines.birth).round(9).to_numpy() for end in ("entry", "exit"))
    deaths = left[lines.died.to_numpy()]
    if deaths.size == 0:
        raise InputError("lines holds no deaths, so it says nothing of how long lives last.")
    if ages is None:
        ages = range(int(entered.min()), max(int(np.ceil(deaths.max())), int(entered.min()) + 1))
    starts = as_group_starts(ages)
    starts = starts[(starts < left.max()) | (starts == starts[0])]

    groups = list(pairwise([*starts, np.inf]))
    exposure = pd.Series([(left.clip(*g) - entered.clip(*g)).sum() for g in groups], starts)
    remedy = "Choose ages so that every group holds some observed time."
    checks.refuse(exposure, exposure == 0, "lines", "has nobody under observation", remedy)
    last_deaths = int((deaths >= starts[-1]).sum())
    if last_deaths == 0:
        raise InputError(
            f"lines has no deaths from age {checks.label(starts[-1])} on, so the table cannot "
            "be closed. End ages before the last death."
        )

    moments, dying = np.unique(deaths, return_counts=True)
    watched = np.sort(entered).searchsorted(moments, "right") - np.sort(left).searchsorted(moments)
    wiped_out = moments[(dying == watched) & (starts[0] <= moments) & (moments < starts[-1])]
    if wiped_out.size:
        raise InputError(
            f"Everyone in lines who is observed at age {wiped_out[0]:g} dies then, so nobody "
            "would reach the ages of those who enter later. Start ages after that death."
        )
    rows = [_closed_group(moments, dying / watched, *group) for group in groups[:-1]]
    columns = pd.DataFrame([*rows, (1, exposure.iloc[-1] / last_deaths)], starts, ["qx", "ax"])
    return life_table(qx=columns["qx"], ax=columns["ax"], radix=radix)


def _closed_group(moments: Array, risks: Array, start: float, end: float) -> tuple[float, float]:
    """q and a of one group, from the share who die at each moment."""
    inside = (start <= moments) & (moments < end)
    if not inside.any():
        return 0.0, (end - start) / 2
    alive = np.append(1.0, np.cumprod(1 - risks[inside]))
    return 1 - alive[-1], float(np.average(moments[inside] - start, weights=-np.diff(alive)))
