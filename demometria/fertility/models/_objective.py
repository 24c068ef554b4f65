"""Otto's objective [5]: minus twice the weighted log-likelihood, plus the penalties.

All the parameters sit in one vector θ, and ``Objective.at`` says where each kind is.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from demometria.checks import Array
from demometria.fertility.models import _sigma, autoregression
from demometria.fertility.models._sigma import AGES

# What each model's two factors run over. Only the mixed model has an α.
AXES = {"mixed": ("year", "cohort"), "period": ("year", "year"), "cohort": ("cohort", "cohort")}
TERMS = (("beta1", "factor1"), ("beta2", "factor2"))

ROUGHNESS_PRICE, EDGE_PRICE, NONSTATIONARITY_PRICE = 10_000, 20, 0.1


def edge_weights(years: int) -> Array:
    """w_t of [6], for each step from one cohort to the next in a surface this many years long.

    It is 0 up to the cohorts on either side of the complete ones, then 1, √2, 2, ...

    >>> edge_weights(31)[26:34].round(2).tolist()
    [2.0, 1.41, 1.0, 0.0, 0.0, 1.0, 1.41, 2.0]
    """
    step = np.arange(years + len(AGES) - 2)
    first_complete, last_complete = len(AGES) - 1, years - 1
    k = np.maximum(first_complete - 2 - step, step - last_complete - 1)
    return np.where(k >= 0, np.sqrt(2) ** k, 0.0)


@dataclass(frozen=True, eq=False)
class Objective:
    """One model on one surface, with the knots of σ held still, and perhaps its heights too."""

    model: str
    rates: Array
    weights: Array
    first_year: int
    edge_penalty: bool = True
    knots: Array = field(default_factory=lambda: np.array([22.0, 35.0]))
    held_heights: Array | None = None

    @cached_property
    def labels(self) -> dict[str, NDArray[np.int64]]:
        """The years or the cohorts of each factor."""
        return {factor: np.unique(cells) for factor, cells in self._cell_labels.items()}

    @cached_property
    def _cell_labels(self) -> dict[str, NDArray[np.int64]]:
        row, column = np.indices(self.rates.shape)
        year = self.first_year + column
        of_axis = {"year": year, "cohort": year - AGES.astype(int)[row]}
        return {factor: of_axis[axis] for factor, axis in self.axes.items()}

    @cached_property
    def axes(self) -> dict[str, str]:
        """Whether each factor runs over years or cohorts."""
        return dict(zip(("factor1", "factor2"), AXES[self.model], strict=True))

    @cached_property
    def at(self) -> dict[str, NDArray[np.int64]]:
        """The places in θ of each kind of parameter."""
        sizes = {"alpha": len(AGES) * (self.model == "mixed"), "beta1": len(AGES)}
        sizes |= {"beta2": len(AGES)} | {name: len(v) for name, v in self.labels.items()}
        sizes |= {"rho": len(autoregression.LAGS), "heights": 4}
        ends = np.cumsum(list(sizes.values()))
        return dict(zip(sizes, np.split(np.arange(ends[-1]), ends[:-1]), strict=True))

    @property
    def size(self) -> int:
        """The length of θ."""
        return int(self.at["heights"][-1]) + 1

    @property
    def observations(self) -> float:
        """n, the sum of the weights of all the cells."""
        return float(self.weights.sum() * self.rates.shape[1])

    @cached_property
    def used(self) -> dict[str, NDArray[np.int64]]:
        """For each cell, the place in θ of the α, β or factor that it uses."""
        row = np.indices(self.rates.shape)[0]
        places = {n: self.at[n][row] for n in ("alpha", "beta1", "beta2") if self.at[n].size}
        return places | {n: self.at[n][c - c.min()] for n, c in self._cell_labels.items()}

    @cached_property
    def floor(self) -> float:
        """The least σ. Without one, fitting a single age exactly would send [5] to −∞."""
        return 1e-4 * float(self.rates.mean())

    @cached_property
    def tents(self) -> Array:
        """The matrix from the four heights to σ_x."""
        return _sigma.tents(self.knots)

    @cached_property
    def differences(self) -> dict[str, Array]:
        """The penalties on the βs and on the edge cohorts [6], each as D in ‖Dθ‖²."""
        pick = np.eye(self.size)
        third = np.vstack([np.diff(pick[self.at[beta]], 3, axis=0) for beta, _ in TERMS])
        scale = np.sqrt(EDGE_PRICE * edge_weights(self.rates.shape[1]))[:, None]
        steps = [
            scale * np.diff(pick[self.at[factor]], axis=0)
            for factor, axis in self.axes.items()
            if axis == "cohort" and self.edge_penalty
        ]
        return {
            "roughness": np.sqrt(ROUGHNESS_PRICE) * third,
            "edge_cohorts": np.vstack([pick[:0], *steps]),
        }

    @cached_property
    def penalty_hessian(self) -> Array:
        """The second derivatives of those two penalties."""
        stacked = np.vstack(list(self.differences.values()))
        return 2 * stacked.T @ stacked

    def fitted(self, theta: Array) -> Array:
        """The systematic part of [1], [2] or [3]."""
        used = self.used
        first, second = (theta[used[beta]] * theta[used[factor]] for beta, factor in TERMS)
        return np.asarray(first + second + (theta[used["alpha"]] if "alpha" in used else 0))

    def innovations(self, theta: Array) -> Array:
        """η = ε − Σ ρ ε, where ε is the observed rate less the fitted one."""
        errors = self.rates - self.fitted(theta)
        return errors - autoregression.expected(theta[self.at["rho"]], errors)

    def sigma(self, theta: Array) -> Array:
        """σ_x. θ holds the logarithms of the heights above the floor."""
        return self.floor + self.tents @ np.exp(theta[self.at["heights"]])

    def collapsed(self, theta: Array) -> bool:
        """Whether σ has sunk to its floor at a lone age whose rates do vary.

        The factors then copy that one age. It is a spike of the likelihood, and not an estimate.
        """
        height = self.sigma(theta) / self.floor
        sunk = (height < 2) & (self.rates.std(axis=1) > 20 * self.floor)
        return bool(sunk.any() and np.median(height) > 20)

    def misfit(self, theta: Array) -> float:
        """Σ ω (ln σ² + η²/σ²), the first term of [5]."""
        variance = self.sigma(theta)[:, None] ** 2
        cells = np.log(variance) + self.innovations(theta) ** 2 / variance
        return float(self.weights @ cells.sum(axis=1))

    def penalties(self, theta: Array) -> dict[str, float]:
        """The parts of the second term of [5]."""
        parts = {name: float(np.sum((d @ theta) ** 2)) for name, d in self.differences.items()}
        rho = theta[self.at["rho"]]
        s = float(np.sum(autoregression.late_echoes(rho) ** 2)) if rho.any() else 0.0
        return parts | {"nonstationarity": NONSTATIONARITY_PRICE * s}

    def __call__(self, theta: Array) -> float:
        return self.misfit(theta) + sum(self.penalties(theta).values())

    def with_best_knots(self, theta: Array) -> tuple["Objective", Array]:
        """The objective and θ with the line for σ that best suits the present innovations."""
        variances = np.mean(self.innovations(theta) ** 2, axis=1)
        knots, heights = _sigma.best_line(variances, self.weights, self.floor)
        moved = theta.copy()
        moved[self.at["heights"]] = np.log(heights - self.floor)
        return replace(self, knots=knots, held_heights=None), moved
