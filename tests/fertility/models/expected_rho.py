"""Where maximum likelihood should put ρ, by linear algebra on the true parameters alone.

Each year or cohort has its own factors, estimated from at most 31 cells. They take up part of the
errors, so the residuals are less alike than the errors are, and more years do not cure it. This is
the incidental-parameter bias of Nickell (1981, Econometrica 49, 1417-1426), in two dimensions.
The calculation is to first order. It draws no random number and uses no code of the package.
"""

import numpy as np
from scipy import linalg, sparse

from tests.fertility.models.simulated import AGES, BETA1, RHO, SIGMA

LAGS = [(i, j) for j in range(4) for i in range(-3, 4) if j > 0 or i > 0]
TRUE_RHO = np.array([RHO.get(lag, 0) for lag in LAGS])


def slopes_and_edge_penalty(truth):
    """J, the slope of each rate by each α, β and factor; and D, where [6] is ‖Dθ‖²."""
    age, year = (cells.ravel() for cells in np.meshgrid(AGES, truth.rates.columns, indexing="ij"))
    at_age = age[:, None] == AGES
    slopes, steps = [], []
    for beta, factor in ((BETA1, truth.first), (truth.beta2, truth.second)):
        labels, cohorts = factor.index.to_numpy(), factor.index[0] == 1926
        own = year - age if cohorts else year
        # Seven cohorts at each edge share one value.
        shared = np.clip(labels, labels[6], labels[-7]) if cohorts else labels
        ties = (shared[:, None] == np.unique(shared)).astype(float)
        slopes += [at_age * factor[own].to_numpy()[:, None]]
        slopes += [ties[own - labels[0]] * (at_age @ beta)[:, None]]
        k = np.maximum(1954 - labels[:-1], labels[:-1] - (year.max() - 44))
        price = 20 * np.sqrt(2) ** k * (k >= 0) * cohorts
        steps += [np.zeros((0, len(AGES))), np.sqrt(price)[:, None] * np.diff(ties, axis=0)]
    if truth.alpha.any():
        slopes, steps = [*slopes, at_age], [*steps, np.zeros((0, len(AGES)))]
    return np.hstack(slopes), linalg.block_diag(*steps)


def expected_rho(truth, weights):
    """The mean of the estimates of ρ, and the standard error of one, in the order of ``LAGS``."""
    ages, years = truth.rates.shape
    lags = [
        sparse.kron(sparse.eye(ages, k=-i), sparse.eye(years, k=-j), format="csr") for i, j in LAGS
    ]
    scale = sparse.diags(np.repeat(np.sqrt(weights) / SIGMA, years))

    def to_innovations(rho):
        return sparse.eye(ages * years) - sum(r * lag for r, lag in zip(rho, lags, strict=True))

    # Each column holds the errors that follow from one innovation of size σ.
    rho = TRUE_RHO
    errors = linalg.inv(to_innovations(rho).toarray()) * np.repeat(SIGMA, years)
    slopes, edge = slopes_and_edge_penalty(truth)
    # Take turns: least squares for the residuals given ρ, and for ρ given their covariances.
    # Further rounds move no ρ by more than 0.001.
    for _ in range(3):
        whiten = scale @ to_innovations(rho)
        x = whiten @ slopes
        inverse = linalg.pinvh(x.T @ x + edge.T @ edge)
        residuals = errors - slopes @ (inverse @ (whiten.T @ x).T @ errors)
        covariance = residuals @ residuals.T
        scaled = [scale @ lag for lag in (sparse.eye(ages * years), *lags)]
        moments = np.array([[_mean_product(a, b, covariance) for a in scaled] for b in scaled])
        rho = np.linalg.solve(moments[1:, 1:], moments[1:, 0])
    return rho, np.sqrt(np.diag(np.linalg.inv(moments[1:, 1:])))


def rho_from_true_errors(truth, weights):
    """The weighted regression of the errors on their 24 lags, as if the factors were known."""
    (ages, years), padded = truth.errors.shape, np.pad(truth.errors, 3)
    scale = (np.sqrt(weights) / SIGMA)[:, None]
    lagged = [(scale * padded[3 - i :, 3 - j :][:ages, :years]).ravel() for i, j in LAGS]
    return np.linalg.lstsq(np.transpose(lagged), (scale * truth.errors).ravel())[0]


def _mean_product(a, b, covariance):
    """E[(Aε)·(Bε)], for ε with this covariance."""
    pairs = (a.T @ b).tocoo()
    return pairs.data @ covariance[pairs.row, pairs.col]
