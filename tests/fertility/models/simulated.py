"""Surfaces made from known parameters, by loops that share no code with the package."""

from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd

import demometria as dm

AGES = np.arange(15, 46)
RHO = {(1, 0): 0.4, (0, 1): 0.2, (1, 1): 0.2}
SIGMA = np.interp(AGES, [15, 24, 34, 45], [2e-4, 1e-3, 6e-4, 1e-4])
BETA1 = np.exp(-((AGES - 28) ** 2) / 90) / np.exp(-((AGES - 28) ** 2) / 90).sum()
BETA2 = BETA1 * (AGES - BETA1 @ AGES) / 8


def errors_from(rho, shocks):
    errors = shocks.copy()
    for t in range(errors.shape[1]):
        for x in range(len(errors)):
            for (i, j), value in rho.items():
                if 0 <= x - i < len(errors) and t >= j:
                    errors[x, t] += value * errors[x - i, t - j]
    return errors


def simulate(model, *, years=48, seed=0, rho=RHO):
    """From 1971. Cohort factors move only among the cohorts 1955-1974, which are not penalised."""
    calendar, cohorts = np.arange(1971, 1971 + years), np.arange(1926, 1956 + years)
    born = calendar - AGES[:, None]
    middle = np.clip(cohorts, 1955, 1974) - 1955
    if model == "cohort":
        first = pd.Series(2.2 - 0.03 * middle, cohorts)
        second = pd.Series(-0.2 * np.cos(middle * np.pi / 19), cohorts)
    else:
        first = pd.Series(1.9 + 0.3 * np.cos((calendar - 1971) / 7), calendar)
        second = pd.Series(0.3 * np.sin((calendar - 1971) / 5), calendar)
    alpha, beta2 = 0 * BETA1, BETA2
    if model == "mixed":
        alpha, beta2 = first.mean() * BETA1, BETA1 + BETA2
        first, second = first - first.mean(), pd.Series(0.2 * np.sin(middle / 2), cohorts)
    second -= second.mean()

    def spread(factor):
        labels = born if factor.index[0] == 1926 else np.broadcast_to(calendar, born.shape)
        return factor.to_numpy()[labels - factor.index[0]]

    systematic = alpha[:, None] + BETA1[:, None] * spread(first) + beta2[:, None] * spread(second)
    shocks = SIGMA[:, None] * np.random.default_rng(seed).normal(size=born.shape)
    errors = errors_from(rho, shocks)
    rates = pd.DataFrame(systematic + errors, AGES, calendar)
    return SimpleNamespace(
        rates=rates, errors=errors, first=first, second=second, beta2=beta2, alpha=alpha
    )


@cache
def fitted(model, seed=0):
    return dm.fit_fertility(simulate(model, seed=seed).rates, model=model, search=False)
