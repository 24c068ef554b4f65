"""One fit of Otto's period model with autoregression: analytic derivatives or finite differences.

Ours is the whole of ``fit_fertility`` without the search. The rival is SciPy's Levenberg-Marquardt
on the same objective, from the same first guess. It is handed our final knots for σ, so it has
less to find. The data are the bundled Polish rates for 1971-2018, graduated, with seeded noise of
2% in place of the roughness that graduation removes.
"""

import numpy as np
from scipy.optimize import least_squares

import demometria as dm
from benchmarks.measure import Row, best_seconds
from demometria.checks import Array
from demometria.fertility.graduation import graduate
from demometria.fertility.models._newton import free_moves
from demometria.fertility.models._objective import NONSTATIONARITY_PRICE, Objective
from demometria.fertility.models._restrictions import Restrictions, equations
from demometria.fertility.models._search import starts
from demometria.fertility.models.autoregression import late_echoes
from demometria.fertility.models.fit import FertilityFit


def _by_finite_differences(objective: Objective, restrictions: Restrictions) -> float:
    matrix, target = equations(objective, restrictions)
    _, guess = next(starts(objective, restrictions))
    guess -= np.linalg.lstsq(matrix, matrix @ guess - target)[0]
    basis, years = free_moves(matrix), objective.rates.shape[1]

    def terms(moves: Array) -> Array:
        """Numbers whose squares add up to [5], but for a constant."""
        theta = guess + basis @ moves
        sigma, weights = objective.sigma(theta), objective.weights
        return np.concatenate(
            [
                (objective.innovations(theta) * (np.sqrt(weights) / sigma)[:, None]).ravel(),
                np.sqrt(2 * years * weights * np.log(sigma / objective.floor)),
                objective.differences["roughness"] @ theta,
                np.sqrt(NONSTATIONARITY_PRICE) * late_echoes(theta[objective.at["rho"]]),
            ]
        )

    # The sum is about 10,000, so this stops at gains of 0.001, as our own method does.
    found = least_squares(terms, np.zeros(basis.shape[1]), method="lm", x_scale="jac", ftol=1e-7)
    return objective(guess + basis @ found.x)


def run() -> list[Row]:
    smooth = graduate(dm.datasets.un_fertility("Poland")).loc[:, 1971:2018]
    rates = smooth * np.random.default_rng(0).normal(1, 0.02, smooth.shape)

    def fit() -> FertilityFit:
        return dm.fit_fertility(rates, model="period", search=False)

    ours, seconds = fit()._estimate, best_seconds(fit)
    reached = []
    slow = best_seconds(
        lambda: reached.append(_by_finite_differences(ours.minimum.objective, ours.restrictions)), 1
    )
    return [
        Row(
            "Otto's period model with autoregression, one fit",
            f"{seconds:.2f} s; by finite differences {slow:.1f} s ({slow / seconds:.0f} times)",
            "at least 10 times faster",
            slow >= 10 * seconds,
        ),
        Row(
            "The objective that it reaches",
            f"{ours.minimum.value:.1f}; by finite differences {reached[0]:.1f}",
            "no higher, within 0.1",
            ours.minimum.value <= reached[0] + 0.1,
        ),
    ]
