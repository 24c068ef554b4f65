"""Finding the minimum of [5], and Otto's stepwise search for restrictions (section 8)."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from demometria.checks import Array
from demometria.fertility.models._newton import Minimum, minimise
from demometria.fertility.models._objective import Objective
from demometria.fertility.models._restrictions import (
    Restrictions,
    ages_to_tie,
    equations,
    one_step_tighter,
)
from demometria.fertility.models._sigma import AGES

_KNOT_ROUNDS, _KNOT_TOLERANCE = 20, 0.01
# They count as parameters, but are not part of θ.
KNOTS = 2

# The mixed model has several minima. Its starts lean β1 and β2 to the young (−1) or the old (1).
_LEANS = ((0, 1), (0, -1), (1, -1))


def aic_charge(parameters: int, observations: float) -> float:
    """2k n / (n − k): what Otto's corrected AIC (section 6) charges for k parameters.

    >>> aic_charge(100, 1100)
    220.0
    """
    return 2 * parameters * observations / (observations - parameters)


@dataclass(frozen=True, eq=False)
class Estimate:
    """A minimum of [5] under some restrictions."""

    minimum: Minimum
    restrictions: Restrictions

    @property
    def parameters(self) -> int:
        """k, the number of freely estimated parameters."""
        held = self.minimum.objective.held_heights
        return int(self.minimum.basis.shape[1]) + KNOTS + (0 if held is None else len(held))

    @property
    def converged(self) -> bool:
        """Whether this is a proper minimum."""
        return self.minimum.converged and not self.minimum.objective.collapsed(self.minimum.theta)

    @property
    def criterion(self) -> float:
        """AIC plus penalties."""
        n = self.minimum.objective.observations
        return self.minimum.value + aic_charge(self.parameters, n)


# Called after each step of a search.
Tick: TypeAlias = Callable[[Estimate], None]


def starts(objective: Objective, restrictions: Restrictions) -> Iterator[tuple[Objective, Array]]:
    """First guesses: βs shaped like the mean schedule, and the factors that suit them."""
    at, mean = objective.at, objective.rates.mean(axis=1)
    shares = mean / mean.sum()
    from_mean_age = AGES - shares @ AGES
    lean = shares * from_mean_age / max(np.sqrt(shares @ from_mean_age**2), 1)
    theta = np.zeros(objective.size)
    if objective.model == "mixed":
        theta[at["alpha"]] = mean
        pairs = [(shares + first * lean, shares + second * lean) for first, second in _LEANS]
    else:
        theta[at["factor1"]] = mean.sum()
        pairs = [(shares, lean)]
    # Each β's last value follows from its sum.
    held = np.concatenate([at["beta1"][:-1], at["beta2"][:-1], at["rho"]])
    matrix, target = equations(
        objective, replace(restrictions, tied_ages=None, zero_lags=frozenset())
    )
    for beta1, beta2 in pairs:
        if restrictions.tied_ages:
            tied = np.isin(AGES, range(restrictions.tied_ages[0], restrictions.tied_ages[1] + 1))
            beta2 = beta2 * beta1[tied].sum() / (beta2[tied].sum() or 1)
        theta[at["beta1"]], theta[at["beta2"]] = beta1, beta2
        holding = np.vstack([matrix, np.eye(objective.size)[held]]), np.append(target, theta[held])
        rough = minimise(*objective.with_best_knots(theta), holding, steps=2)
        yield rough.objective.with_best_knots(rough.theta)


def settle(objective: Objective, theta: Array, restrictions: Restrictions, steps: int) -> Estimate:
    """Take turns at Newton's method and at placing the knots of σ, until neither gains."""
    rows = equations(objective, restrictions)
    for _ in range(_KNOT_ROUNDS):
        minimum = minimise(objective, theta, rows, steps)
        if objective.held_heights is not None or objective.collapsed(minimum.theta):
            return Estimate(minimum, restrictions)
        objective, theta = objective.with_best_knots(minimum.theta)
        if not minimum.converged or objective(theta) > minimum.value - _KNOT_TOLERANCE:
            return Estimate(minimum, restrictions)
    return Estimate(replace(minimum, converged=False), restrictions)


def estimate(objective: Objective, restrictions: Restrictions, steps: int) -> Estimate:
    """The lowest minimum that the first guesses lead to."""
    guesses = list(starts(objective, restrictions))
    best = _best(settle(*guess, restrictions, steps) for guess in guesses)
    if best.minimum.objective.collapsed(best.minimum.theta):
        return _best(_in_two_stages(*guess, restrictions, steps) for guess in guesses)
    return best


def _in_two_stages(
    objective: Objective, theta: Array, restrictions: Restrictions, steps: int
) -> Estimate:
    """Fit with σ held, estimate σ once from that fit, and fit again. This cannot collapse."""
    for _ in range(2):
        held = replace(objective, held_heights=theta[objective.at["heights"]])
        found = settle(held, theta, restrictions, steps)
        objective, theta = held.with_best_knots(found.minimum.theta)
    return found


def _best(estimates: Iterable[Estimate]) -> Estimate:
    return min(estimates, key=lambda one: (not one.converged, one.criterion))


def search(
    objective: Objective, restrictions: Restrictions, highest: float, steps: int, tick: Tick
) -> Estimate:
    """The whole of section 8. ``highest`` is the greatest cohort level that is not absurd.

    The tied age sets the scale of β2, and with it the size of the penalties. So the search is
    run from each candidate age, and the criterion chooses between the results.
    """
    if objective.model == "cohort":
        restrictions = tie_absurd_cohorts(objective, restrictions, highest, steps, tick)
    return _best(
        tighten(estimate(objective, replace(restrictions, tied_ages=ages), steps), steps, tick)
        for ages in ages_to_tie(objective)
    )


def tie_absurd_cohorts(
    objective: Objective,
    restrictions: Restrictions,
    highest: float,
    steps: int,
    tick: Tick,
) -> Restrictions:
    """Without the penalty [6], tie edge cohorts until no level is below 0 or above ``highest``."""
    now = estimate(replace(objective, edge_penalty=False), restrictions, steps)
    cohorts = objective.labels["factor1"]
    first_complete, last_complete = cohorts[len(AGES) - 1], cohorts[-len(AGES)]
    while (free := now.restrictions.cohorts1) is not None:
        level = now.minimum.theta[objective.at["factor1"]]
        absurd = cohorts[(level < 0) | (level > highest)]
        old = free[0] < first_complete and bool(np.any(absurd < first_complete))
        young = free[1] > last_complete and bool(np.any(absurd > last_complete))
        if not (old or young):
            break
        span = (free[0] + old, free[1] - young)
        tighter = replace(now.restrictions, cohorts1=span, cohorts2=span)
        now = settle(now.minimum.objective, now.minimum.theta, tighter, steps)
        tick(now)
    return now.restrictions


def tighten(now: Estimate, steps: int, tick: Tick) -> Estimate:
    """Add restrictions one at a time, for as long as one lowers AIC plus penalties."""
    while now.converged:
        while better := _first_improvement(now, steps):
            now = better
            tick(now)
        settled = settle(now.minimum.objective, now.minimum.theta, now.restrictions, steps)
        if not settled.converged or settled.criterion > now.criterion - _KNOT_TOLERANCE:
            break
        now = settled
    return now


def _first_improvement(now: Estimate, steps: int) -> Estimate | None:
    """Refit under the most promising restrictions in turn, until one pays.

    Near a minimum the objective is a parabola, which tells what imposing c·θ = 0 will cost
    and where the new minimum will be. Only those that might pay are refitted.
    """
    objective, theta = now.minimum.objective, now.minimum.theta
    k, n = now.parameters, objective.observations
    saving = aic_charge(k, n) - aic_charge(k - 1, n)
    options = []
    for tighter, c in one_step_tighter(objective, now.restrictions):
        direction = now.minimum.inverse_hessian @ c
        push = (c @ theta) / (c @ direction)
        options.append((push * (c @ theta) / 2, tighter, theta - push * direction))
    for cost, tighter, guess in sorted(options, key=lambda option: option[0]):
        if cost > 2 * saving:
            break
        tried = Estimate(minimise(objective, guess, equations(objective, tighter), steps), tighter)
        if tried.converged and tried.criterion < now.criterion:
            return tried
    return None
