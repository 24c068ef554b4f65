"""The linear equations that identify a model (Otto, section 3) or restrict it (section 8)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from demometria.checks import Array
from demometria.fertility.models._objective import Objective
from demometria.fertility.models.autoregression import LAGS
from demometria.fertility.models.rates import OLDEST, YOUNGEST

Span = tuple[int, int]

# Otto starts by tying the cohorts 1926-1932 and 1997-2003.
_FIRST_TIED = 6
# Otto does not name the older age at which β2 = β1. Ours have these shares of births behind them.
_BORN_BY_TIED_AGE = (0.9, 0.75, 0.99)


@dataclass(frozen=True)
class Restrictions:
    """What is held fixed in a fit. A part that does not apply to the model is None.

    Attributes
    ----------
    cohorts1, cohorts2
        The first and last cohort with a value of its own, in the first and the second factor.
        Older and younger cohorts share those two values.
    tied_ages
        The first and last age at which β2 = β1. One such age sets the scale of β2.
    zero_lags
        The lags (i, j) whose ρ is 0.
    """

    cohorts1: Span | None
    cohorts2: Span | None
    tied_ages: Span | None
    zero_lags: frozenset[Span]


def ages_to_tie(objective: Objective) -> list[Span | None]:
    """The older ages from which a search may start. The first serves when there is no search."""
    if objective.model == "mixed":
        return [None]
    so_far = np.cumsum(objective.rates.sum(axis=1)) / objective.rates.sum()
    ages = (YOUNGEST + np.searchsorted(so_far, _BORN_BY_TIED_AGE)).tolist()
    return [(age, age) for age in dict.fromkeys(ages)]


def first_restrictions(objective: Objective) -> Restrictions:
    """Seven cohorts tied at each edge, and β2 tied at one age."""
    first, second = (
        (int(labels[_FIRST_TIED]), int(labels[-1 - _FIRST_TIED]))
        if objective.axes[factor] == "cohort"
        else None
        for factor, labels in objective.labels.items()
    )
    return Restrictions(first, second, ages_to_tie(objective)[0], frozenset())


def equations(objective: Objective, restrictions: Restrictions) -> tuple[Array, Array]:
    """C and d of Cθ = d."""
    pick = {name: np.eye(objective.size)[places] for name, places in objective.at.items()}
    total = {name: rows.sum(axis=0) for name, rows in pick.items()}
    if objective.model == "mixed":
        ones, zeros = [total["beta1"], total["beta2"]], [total["factor1"], total["factor2"]]
    else:
        ones, zeros = [total["beta1"]], [total["beta2"], total["factor2"]]
    if restrictions.tied_ages:
        first, last = (age - YOUNGEST for age in restrictions.tied_ages)
        zeros.extend((pick["beta2"] - pick["beta1"])[first : last + 1])
    for factor, free in (("factor1", restrictions.cohorts1), ("factor2", restrictions.cohorts2)):
        if free:
            older = objective.labels[factor][:-1]
            zeros.extend(np.diff(pick[factor], axis=0)[(older < free[0]) | (older >= free[1])])
    zeros.extend(pick["rho"][[lag in restrictions.zero_lags for lag in LAGS]])
    matrix, target = np.array(ones + zeros), np.repeat([1.0, 0.0], [len(ones), len(zeros)])
    if objective.held_heights is None:
        return matrix, target
    return np.vstack([matrix, pick["heights"]]), np.append(target, objective.held_heights)


def one_step_tighter(
    objective: Objective, now: Restrictions
) -> Iterator[tuple[Restrictions, Array]]:
    """Each way to add one restriction, with the row c of its equation c·θ = 0."""
    at = objective.at

    def row(plus: int, *minus: int) -> Array:
        c = np.zeros(objective.size)
        c[plus], c[list(minus)] = 1, -1
        return c

    for factor, free in (("factor1", now.cohorts1), ("factor2", now.cohorts2)):
        if free and free[0] < free[1]:
            old, young = at[factor][np.array(free) - objective.labels[factor][0]]
            moves = {(free[0] + 1, free[1]): old, (free[0], free[1] - 1): young - 1}
            for span, place in moves.items():
                first = factor == "factor1"
                tighter = replace(now, cohorts1=span) if first else replace(now, cohorts2=span)
                yield tighter, row(place, place + 1)
    if now.tied_ages:
        low, high = now.tied_ages
        for age in (low - 1, high + 1):
            if YOUNGEST < age <= OLDEST:
                tighter = replace(now, tied_ages=(min(low, age), max(high, age)))
                yield tighter, row(at["beta2"][age - YOUNGEST], at["beta1"][age - YOUNGEST])
    for lag, place in zip(LAGS, at["rho"], strict=True):
        if lag not in now.zero_lags:
            yield replace(now, zero_lags=now.zero_lags | {lag}), row(place)
