"""The first and second derivatives of Otto's objective [5], worked out by the chain rule."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from demometria.checks import Array
from demometria.fertility.models import autoregression
from demometria.fertility.models._objective import NONSTATIONARITY_PRICE, TERMS, Objective


class Derivatives(NamedTuple):
    """``information`` is the Gauss-Newton part of ``hessian``, and never curves downwards."""

    gradient: Array
    information: Array
    hessian: Array


def _fitted_slopes(objective: Objective, theta: Array) -> sparse.csr_array:
    """∂(fitted rate)/∂θ, with a row for each cell: a β's slope is its factor, and the reverse."""
    used = objective.used
    partner = {name: other for term in TERMS for name, other in (term, term[::-1])}
    ones = np.ones(objective.rates.shape)
    values = np.dstack([theta[used[partner[name]]] if name in partner else ones for name in used])
    columns = np.dstack(list(used.values())).ravel()
    starts = np.arange(0, columns.size + 1, len(used))
    return sparse.csr_array((values.ravel(), columns, starts), shape=(ones.size, objective.size))


def derivatives(objective: Objective, theta: Array) -> Derivatives:
    """The gradient and Hessian at θ."""
    at, (ages, years) = objective.at, objective.rates.shape
    rho, sigma = theta[at["rho"]], objective.sigma(theta)
    errors = objective.rates - objective.fitted(theta)
    eta = errors - autoregression.expected(rho, errors)
    precision = objective.weights / sigma**2

    # The sum of ω η²/σ², through the slopes of η.
    fitted_slopes = _fitted_slopes(objective, theta)
    slopes = (autoregression.as_matrix(rho, errors.shape) @ fitted_slopes).toarray()
    slopes[np.arange(errors.size).repeat(len(objective.used)), fitted_slopes.indices] -= (
        fitted_slopes.data
    )
    slopes[:, at["rho"]] = -autoregression.lagged(errors).T
    pull = 2 * precision[:, None] * eta
    gradient_by_age = (pull[:, None] @ slopes.reshape(ages, years, -1))[:, 0]
    slopes *= np.sqrt(2 * precision).repeat(years)[:, None]
    gradient = gradient_by_age.sum(axis=0) + objective.penalty_hessian @ theta
    information = slopes.T @ slopes + objective.penalty_hessian

    # η holds the products β × factor and ρ × fitted rate, which have mixed derivatives.
    mixed = np.zeros_like(information)
    ahead = autoregression.led(pull)
    by_fitted = (rho @ ahead).reshape(errors.shape) - pull
    for beta, factor in TERMS:
        mixed[objective.used[beta], objective.used[factor]] = by_fitted
    mixed[:, at["rho"]] = fitted_slopes.T @ ahead.T

    # σ, through the slopes of ln σ.
    log_slopes = objective.tents * np.exp(theta[at["heights"]]) / sigma[:, None]
    count, squares = years * objective.weights, precision * np.sum(eta**2, axis=1)
    heights = np.ix_(at["heights"], at["heights"])
    gradient[at["heights"]] = 2 * (count - squares) @ log_slopes
    information[heights] = 4 * log_slopes.T * count @ log_slopes
    mixed[:, at["heights"]] = -2 * gradient_by_age.T @ log_slopes
    remainder = mixed + mixed.T
    remainder[heights] = 6 * log_slopes.T * (squares - count) @ log_slopes
    remainder[at["heights"], at["heights"]] += gradient[at["heights"]]

    of_s = [NONSTATIONARITY_PRICE * d for d in autoregression.nonstationarity_derivatives(rho)]
    gradient[at["rho"]] += of_s[0]
    information[np.ix_(at["rho"], at["rho"])] += of_s[1]
    remainder[np.ix_(at["rho"], at["rho"])] += of_s[2]
    return Derivatives(gradient, information, information + remainder)
